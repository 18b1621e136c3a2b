"""All that the analyses know about one program."""

from aurorapy.amu import checked
from aurorapy.amu.analysis.copies import Copies
from aurorapy.amu.analysis.effects import Effects
from aurorapy.amu.analysis.lists import plain_lists
from aurorapy.amu.analysis.ranges import Ranges
from aurorapy.amu.analysis.storage import Storage
from aurorapy.amu.analysis.windows import Windows


class Facts:
    """`is_open` says that Python code may call the functions, with any arguments."""

    def __init__(self, program: checked.Program, is_open: bool) -> None:
        known = dict.fromkeys(program.functions)
        bodies = [function.body.get() for function in program.functions]
        self.functions = [*program.functions, *checked.called(program.body, *bodies, known=known)]
        # The nodes of each function, and under None those of the top level.
        self.nodes: dict[checked.Function | None, list[checked.Node]] = {None: [*checked.walk(program.body)]}
        self.nodes |= {function: [*checked.walk(function.body.get())] for function in self.functions}
        everything = [node for nodes in self.nodes.values() for node in nodes]

        self.storage = Storage(everything)
        self.effects = Effects(self.nodes, self.storage)
        self.copies = Copies(program.body, self.functions, self.storage, self.effects)
        self.lists = plain_lists(everything, self.storage, self.effects, self.copies)
        self.windows = Windows(everything, self.storage, self.effects)
        called = {program.main, *(node.function for node in everything if isinstance(node, checked.Call))}
        unknown_callers = [each for each in self.functions if is_open or each not in called]
        self.ranges = Ranges(program.body, self.functions, self.storage, self.effects, unknown_callers)
