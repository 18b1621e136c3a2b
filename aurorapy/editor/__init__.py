"""What an editor asks about a program, and the language server that carries the answers.

analysis                     one program's findings, looked up by position
hover, completion, names,    the answers: plain functions with no I/O and no protocol,
rename, formatting           which the playground calls too
workspace                    the open buffers and the files around them
framing, protocol, server    the Language Server Protocol, on pygls
"""
