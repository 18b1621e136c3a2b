"""Each language's style, what the formatter promises, and `aurorapy fmt`."""

import os
import re
import stat
import textwrap

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from aurorapy import pipeline
from aurorapy.editor import formatting
from aurorapy.options import Options
from aurorapy.text.diagnostics import CompileError, Edit
from aurorapy.text.source import Source
from tests.editor.programs import EXAMPLES
from tests.support import invoke


def fmt(language, text, path=None):
    return formatting.formatted(Source(text, path or "main.test.ar", path), language, Options())


@pytest.mark.parametrize(
    ("language", "before", "after"),
    [
        ("aurora", "ident  n=3;print n -1+n-1 ;", "ident n = 3; print n - 1 + n-1;"),
        ("aurora", "print pull t   (x+1);print pull f( 1 )2;", "print pull t (x + 1); print pull f(1) 2;"),
        ("aurora", "print f (1 ,2);print head t - 1;", "print f(1, 2); print head t -1;"),
        ("aurora", "print(- 1)*- -2^arguments (0);", "print (-1) * - -2 ^ arguments(0);"),
        ("aurora", "branch{a:[ 1,2 ],{};};assert (1,2)", "branch { a: [1, 2], { }; }; assert(1, 2)"),
        ("aurora", "shape P{x,y};printd P { 1,2 } . x;", "shape P { x, y }; printd P{1, 2}.x;"),
        (
            "aurora",
            "struct P{x};if v as P{{P{1};}returns P;}",
            "struct P { x }; if v as P { { P{1}; } returns P; }",
        ),
        ("aurora", "sstore k  (1+2);printd sload(k);", "sstore k (1 + 2); printd sload (k);"),
        ("aurora", "use  std/evm/storage  as s;s . get (1)", "use std/evm/storage as s; s.get(1)"),
        ("aurora", 'printc  "more than eight bytes" ;', 'printc "more than eight bytes";'),
        ("noa", "func f (a,mut b)=>-a [0] (b)- - b;", "func f(a, mut b) => -a[0](b) - -b;"),
        ("noa", "let o={:x,mut:y,(k) :dyn{ },z:{:x}};", "let o = { :x, mut :y, (k): dyn {}, z: { :x } };"),
        (
            "noa",
            'o . "a  b" . (k)+="x  \\{ 1+f (2) }  y\\{ z }";',
            'o."a  b".(k) += "x  \\{1 + f(2)}  y\\{z}";',
        ),
        ("noa", "if(a){f();}else{}[1]", "if (a) { f(); } else {} [1]"),
        ("noa", "let f=( )=>not(a)or return(1);", "let f = () => not (a) or return (1);"),
        ("amu", "f: :(p :u8 * *,q:? T [ ]but H)->u8 *{*p}", "f :: (p: u8**, q: ?T[] but H) -> u8* { *p }"),
        ("amu", "a: =b*c* * d& & e;g:u8:1;h:u8=2;", "a := b * c * *d & &e; g: u8 : 1; h: u8 = 2;"),
        ("amu", "x:=: f (a: : 1);:1+2;y:: :{};", "x := :f(a: :1); : 1 + 2; y :: :{};"),
        ("amu", "for(_ :0 .. n)x=( u8 ) - a [1 .. -1]$ . type;", "for (_: 0..n) x = (u8)-a[1..-1]$.type;"),
        ("amu", "S::struct (T:$ type){a:T[ .. ];}", "S :: struct(T: $type) { a: T[..]; }"),
        (
            "amu",
            "V::variant{A (u8) B,C}switch(v){A (n)=>1,_=>2}",
            "V :: variant { A(u8) B, C } switch (v) { A(n) => 1, _ => 2 }",
        ),
        (
            "amu",
            "while(a)f( /* x */ 1/* y */ );for( ; ; ){ }",
            "while (a) f( /* x */ 1 /* y */); for (;;) {}",
        ),
        ("amu", "for(i:s32=0;i<5;i+=1)if(a)b;else c;", "for (i: s32 = 0; i < 5; i += 1) if (a) b; else c;"),
        ("amu", "p=& & a;b=- -a;c=--a;d=* * p;", "p = & &a; b = - -a; c = --a; d = **p;"),
    ],
)
def test_spacing(language, before, after):
    assert fmt(language, before) == after + "\n"


LAYOUTS = {
    "aurora": """
        #!/usr/bin/env aurorapy
        ident f = defer {
          #- about the test
          if a and
            b and
            c {
            g(1,
              2); // two
          }
          else {
            branch {
              a: 1,
              b:
                2,
              3;
            };
            #- last
          };
        };
        """,
    "noa": """
        let total = map(xs, (x) => {
            x +
                1
        });
        let kind =
            if a {
                1
            } else {
                2
            };
        func f(a,
            b) {
            loop
            {
                break;
            }
            -a
        }
        let n = if a { 1 } else
        if b { 2 } else { 3 };
        f([
            {
                :a,
            },
        ])
            .b();
        """,
    "amu": """
        Shape :: variant {
            Dot
            Circle(f64)
        }
        f :: (
            a: u8,
        ) -> void
        {
            for (i: 0..9)
                while (a &&
                    b)
                    if (a)
                        g();
                    else if (b)
                        h();
                    else
                        k();
            x := if (a) 1
                else 2;
            switch (a) {
                1 => {}
                2 =>
                    g();
            }
            /* done */
            *p = 1;
        }
        """,
}


@pytest.mark.parametrize("language", LAYOUTS)
def test_indentation(language):
    wanted = textwrap.dedent(LAYOUTS[language]).lstrip("\n")
    assert fmt(language, re.sub(r"(?m)^ +", "", wanted)) == wanted


def test_blank_lines_are_capped_and_the_ends_trimmed():
    assert fmt("noa", "\n\n  // a  \n\n\n\nf();\t\n \n\ng();\n\n\n") == "// a\n\nf();\n\ng();\n"
    assert fmt("noa", " \n") == fmt("amu", "") == ""


def test_text_that_spans_lines_is_not_touched():
    assert fmt("aurora", ' {\necho "a  \n\n\n   b" ;\n}') == '{\n  echo "a  \n\n\n   b";\n}\n'
    assert fmt("amu", "{\n/* a\n\n\n * b */\n}") == "{\n    /* a\n\n\n * b */\n}\n"


@pytest.mark.parametrize("text", ["print ab - 2;", "pull  ab (1) -2 + 3;"])
def test_a_layout_that_would_change_the_program_is_refused(monkeypatch, text):
    monkeypatch.setattr(formatting, "_gaps", lambda *_: [Edit(8, 9, "")])
    with pytest.raises(CompileError, match="would change how this file is read"):
        fmt("aurora", text)


def _respaced(path, random, between):
    """An example with other white space wherever it has some between two tokens."""
    language = pipeline.language_of(path.name)
    source = Source(path.read_text("utf-8"), str(path), str(path))
    tokens = pipeline.tokenize(source, language, Options())
    gaps = [(one.end, other.start) for one, other in zip(tokens, tokens[1:], strict=False)]
    edits = [Edit(start, end, between(source.text[start:end], random)) for start, end in gaps if start < end]
    return language, formatting.edited(source.text, edits)


@settings(max_examples=40)
@given(st.sampled_from(EXAMPLES), st.randoms(use_true_random=True))
def test_the_old_indentation_and_spacing_do_not_matter(path, random):
    def between(gap, random):
        spaces = "".join(random.choices(" \t", k=random.randint(1, 6)))
        return spaces if gap == " " else re.sub(r"\n *", f"{spaces}\n{spaces[1:]}", gap)

    language, text = _respaced(path, random, between)
    assert fmt(language, text, str(path)) == fmt(language, path.read_text("utf-8"), str(path))


@settings(max_examples=40)
@given(st.sampled_from(EXAMPLES), st.randoms(use_true_random=True))
def test_it_settles_in_one_go_and_keeps_every_line(path, random):
    def between(gap, random):
        return gap + random.choice(["", "", "", "\n", "\n\n\n  ", " // why  so\n"])

    def lines(text):
        return ["".join(line.split()) for line in text.split("\n") if line.strip()]

    language, text = _respaced(path, random, between)
    once = fmt(language, text, str(path))
    assert fmt(language, once, str(path)) == once
    assert lines(once) == lines(text)


# ---- The command ----


@pytest.mark.parametrize("encoding", ["utf-8", "utf-16-le", "utf-16-be"])
@pytest.mark.parametrize("end", ["\n", "\r\n", "\r"])
def test_a_file_keeps_its_encoding_line_ends_and_permissions(save, folder, encoding, end):
    save("a.noa", f'\ufeff{{{end}print( "é🍎" );{end * 4}}}', encoding)
    os.chmod("a.noa", 0o751)
    assert invoke("fmt", "a.noa") == (0, "formatted a.noa\n", "")
    assert (folder / "a.noa").read_bytes() == f'\ufeff{{{end}    print("é🍎");{end * 2}}}{end}'.encode(
        encoding
    )
    assert stat.S_IMODE(os.stat("a.noa").st_mode) == 0o751


def test_mixed_line_ends_stay_with_their_lines(save, folder):
    invoke("fmt", save("a.ar", "\nprint  1;\r\n\n\nprint 2;\nprint 3;\r\n"))
    assert (folder / "a.ar").read_bytes() == b"print 1;\r\n\r\nprint 2;\nprint 3;\r\n"


def test_a_folder_is_formatted_around_a_file_that_does_not_parse(save, folder):
    (
        save("d/a.amu", "a:=(;"),
        save("d/b/c.ar", "print  1;"),
        save("d/ok.noa", "f();\n"),
        save("d/x.txt", "a  b"),
    )
    untouched = os.stat("d/ok.noa").st_ino
    status, out, errors = invoke("fmt", "d")
    assert (status, out) == (1, "formatted d/b/c.ar\n")
    assert errors.startswith("d/a.amu:1:5: error: ")
    assert [(folder / "d" / name).read_text() for name in ("a.amu", "b/c.ar")] == ["a:=(;", "print 1;\n"]
    assert os.stat("d/ok.noa").st_ino == untouched


def test_check_and_diff_change_nothing(save, folder):
    save("a.ar", "print  1;"), save("b.ar", "print 1;\n")
    diff = "--- a.ar\n+++ a.ar\n@@ -1 +1 @@\n-print  1;\n\\ No newline at end of file\n+print 1;\n"
    assert invoke("fmt", "--check", "a.ar", "b.ar") == (1, "would format a.ar\n", "")
    assert invoke("fmt", "--diff", "a.ar", "b.ar") == (0, diff, "")
    assert invoke("fmt", "--diff", "--check", "a.ar") == (1, diff, "")
    assert invoke("fmt", "--check", "b.ar") == (0, "", "")
    assert (folder / "a.ar").read_text() == "print  1;"


def test_standard_input_goes_to_standard_output():
    assert invoke("fmt", "-", stdin="print  1;\r\n") == (0, "print 1;\r\n", "")
    assert invoke("fmt", "--language", "amu", "-", stdin="a:=1;") == (0, "a := 1;\n", "")
    assert invoke("fmt", "-", stdin="print (")[:2] == (1, "")


def test_a_link_stays_a_link(save, folder):
    os.symlink(save("real.ar", "print  1;"), "link.ar")
    invoke("fmt", "link.ar")
    assert os.path.islink("link.ar") and (folder / "real.ar").read_text() == "print 1;\n"


@pytest.mark.parametrize(
    ("path", "cause"),
    [("gone.ar", "cannot read"), ("a.txt", "names no language"), ("locked.ar", "read-only")],
)
def test_a_file_that_cannot_be_used_has_status_2(save, path, cause):
    save("a.txt", "1"), os.chmod(save("locked.ar", "print  1;"), 0o444)
    status, _, errors = invoke("fmt", path)
    assert status == 2 and cause in errors
