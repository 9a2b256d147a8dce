"""Names that VBA accepts."""

from structxl_udfs.declaration import WorksheetFunction

# VBA's reserved identifiers, then the names that xlwings' wrappers use or treat specially.
_RESERVED = """
    abs addressof and any array as attribute boolean byref byte byval call case cbool cbyte ccur cdate cdbl
    cdec cdecl cint circle clng clnglng clngptr close const csng cstr currency cvar cverr date debug decimal
    declare defbool defbyte defcur defdate defdbl defdec defint deflng deflnglng deflngptr defobj defsng
    defstr defvar dim do doevents double each else elseif empty end endif enum eqv erase event exit false fix
    for friend function get global gosub goto if imp implements in input inputb int integer is lbound len
    lenb let like lineinput local lock long longlong longptr loop lset me mod new next not nothing null on
    open option optional or paramarray preserve print private pset public put raiseevent redim rem resume
    return rset scale seek select set sgn shared single spc static stop string sub tab then to true type
    typeof ubound unlock until variant vb_name wend while with withevents write xor
    activeworkbook application caller err failed range thisworkbook xlpy
"""
VBA_WORDS = frozenset(_RESERVED.split())


def vba_argument_names(function: WorksheetFunction) -> list[str]:
    """Each name, with underscores added where VBA reserves it or, ignoring case, has it already."""
    taken = {*VBA_WORDS, function.name.lower()}
    accepted = []
    for argument in function.arguments:
        name = argument.name
        while name.lower() in taken:
            name += "_"
        taken.add(name.lower())
        accepted.append(name)
    return accepted
