"""`aurorapy completion`

click works out the candidates, but the scripts are ours. Its own lose the option of `--language=n`,
and cannot offer profiles beside files.
"""

import click

_SCRIPTS = {
    "bash": r"""
_aurorapy_completion() {
    local IFS=$'\n' words=() word kind value
    for word in "${COMP_WORDS[@]:0:COMP_CWORD}"; do
        [[ $word == = ]] || words+=("$word")
    done
    word=${COMP_WORDS[COMP_CWORD]#=}
    COMPREPLY=()
    while IFS=, read -r kind value; do
        if [[ $kind == plain ]]; then
            COMPREPLY+=("$value")
        elif [[ $kind == file ]]; then
            compopt -o filenames
            mapfile -t -O ${#COMPREPLY[@]} COMPREPLY < <(compgen -f -- "$word")
        fi
    done < <(env COMP_WORDS="${words[*]} $word" COMP_CWORD=${#words[@]} \
        _AURORAPY_COMPLETE=bash_complete aurorapy)
}
complete -o nosort -F _aurorapy_completion aurorapy
""",
    "zsh": r"""
#compdef aurorapy
_aurorapy_completion() {
    local kind value help
    local -a plain described
    local -a answer=("${(@f)$(env COMP_WORDS="${words[*]}" COMP_CWORD=$((CURRENT - 1)) \
        _AURORAPY_COMPLETE=zsh_complete aurorapy)}")
    compset -P 1 '--[^=]#='
    for kind value help in $answer; do
        if [[ $kind == file ]]; then
            _files
        elif [[ $help == _ ]]; then
            plain+=("$value")
        else
            described+=("$value:$help")
        fi
    done
    (( $#described )) && _describe -V choice described
    (( $#plain )) && compadd -V choice -a plain
    (( compstate[nmatches] ))
}
if [[ $zsh_eval_context[-1] == loadautofunc ]]; then
    _aurorapy_completion "$@"
else
    compdef _aurorapy_completion aurorapy
fi
""",
    "fish": r"""
function _aurorapy_completion
    set -l word (commandline -ct)
    set -l option (string match -r -- '^--[^=]*=' "$word")
    for line in (env COMP_WORDS=(commandline -cp) COMP_CWORD="$word" \
        _AURORAPY_COMPLETE=fish_complete aurorapy)
        set -l parts (string split -m 1 , -- $line)
        if test "$parts[1]" = plain
            printf '%s\n' "$option"$parts[2]
        else if test "$parts[1]" = file
            printf '%s\n' "$option"(__fish_complete_path "$parts[2]")
        end
    end
end
complete --no-files --command aurorapy --arguments '(_aurorapy_completion)'
""",
}


@click.command("completion")
@click.argument("shell", type=click.Choice([*_SCRIPTS]))
def command(shell: str) -> None:
    """Print a script for your shell's Tab key.

    To complete commands, options, profiles and files in every new shell, add a line to its start-up file:

    \b
      ~/.bashrc                    eval "$(aurorapy completion bash)"
      ~/.zshrc, after compinit     eval "$(aurorapy completion zsh)"
      ~/.config/fish/config.fish   aurorapy completion fish | source
    """
    click.echo(_SCRIPTS[shell].strip())
