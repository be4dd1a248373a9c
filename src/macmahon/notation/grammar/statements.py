"""The grammar of constraints. `macmahon.notation.grammar.operands` has that of their sums, sets and clauses.

    statements  = { [ label ] [ "for" clauses ":" ] implication [ "for" clauses ]  "," | ";" | line break }
    implication = disjunction [ "implies" implication ]
    disjunction = conjunction { "or" conjunction }
    conjunction = negation { "and" negation }
    negation    = "not" negation  |  "(" statements ")"  |  "distinct" "(" items ")"  |  chain
                | quantified  |  ( "And" | "Or" ) "(" statements ")"
    chain       = list { relation list } [ "mod" sum ]  |  list [ "not" ] "in" set [ power ]
                | sum ( "|" | "divides" ) list  |  list [ "is" ] ( "even" | "odd" )
    list        = sum { "," sum }

The words are names wherever a name would make sense, so ``sum <= 3`` and ``in + out = 5`` are rows.
"""

from collections.abc import Collection
from itertools import count
from string import ascii_lowercase

from macmahon.limits import current, exceeded
from macmahon.notation.grammar.arithmetic import OPERANDS
from macmahon.notation.grammar.operands import PARITIES, RELATIONS
from macmahon.notation.grammar.quantifiers import QuantifierParser
from macmahon.notation.grammar.token_stream import CLOSING
from macmahon.notation.grammar.tokens import Context, Token
from macmahon.notation.messages import warn
from macmahon.notation.semantics.subscripts import indices_with_ranges, open_indices
from macmahon.notation.tree import Apply, Name, Node, is_a, names_in

_DISTINCT = ("distinct", "alldifferent", "alldiff", "all_different")
_FORMULA_WORDS = ("and", "or", "not", "true", "false", "exists", "forall", "element", *_DISTINCT)
_LOGICAL = {*RELATIONS, "in", "not in", "and", "or", "not", "∤"}


class StatementParser(QuantifierParser):
    def __init__(self, text: str, context: Context) -> None:
        super().__init__(text, context)
        self._nesting = 0
        self._holds_formula: dict[int, bool] = {}

    def statements(self, closing: str = "end") -> list[Node]:
        """Up to the closing token, which is not taken."""
        found: list[Node] = []
        run = 0  # where the statements begin that only commas part
        while True:
            separators = self._separators()
            if self.next.kind in (closing, "end"):
                _warn_of_cases(found[run:])
                return found
            if found and self._at_clauses(found[-1]):
                self._bind(found, run)
            else:
                if separators != [","]:
                    _warn_of_cases(found[run:])
                    run = len(found)
                self.skip_line_label(is_first=not found and closing == "end")
                found.append(self._statement())
            self.skip_equation_number()
            parted = self.next.kind in (",", ";", "end", closing) or self.next.starts_line
            if not (parted or self.at_word("and") or self.at_link() or self._at_clauses(found[-1])):
                raise self.unexpected()

    def _separators(self) -> list[str]:
        separators: list[str] = []
        while True:
            if words := self.at_link():
                for _ in range(words):
                    self.take()
                separators = separators or [","]
            elif not self._at_connective_call() and (
                token := self.accept(",", ";") or self.accept_word("and")
            ):
                separators.append(token.kind)
            else:
                return separators

    def _at_connective_call(self) -> bool:
        """Whether SymPy's and Maple's ``And(``, ``Or(`` or ``Implies(`` comes."""
        word = self.next.text
        return (
            word in ("And", "Or", "Implies")
            and self.peek(1).position == self.next.position + len(word)
            and self.at_call(word.lower())
        )

    def _statement(self) -> Node:
        start = self.next
        if self.peek(1).kind in (",", ";") and self.accept("dots"):
            self.has_indices = True
            return Apply("dots", (), start.position)
        if self.at_word("or") and self.peek(1).kind in OPERANDS and not self._at_connective_call():
            raise self.error(
                'A comma means "and", so it cannot come before "or". Put or between all the cases.'
            )
        if not self._at_for() or self.at_universal():
            return self.implication()
        clauses = self._trailing_clauses()
        self.accept(":", ",")
        return Apply("for", (self._statement(), *clauses), start.position)

    def _at_for(self) -> bool:
        return self.at_word("for") and self.peek(1).kind in ("name", "number", "for")

    def _at_clauses(self, statement: Node) -> bool:
        """After ``for``, or in its place where the subscripts show it: ``x_i >= 0, i = 1..5``."""
        if self._at_for():
            return not self._colon_ahead()
        ahead = int(self.next.kind == "(")
        first, second, third = (self.peek(ahead + k) for k in range(3))
        if first.kind == "name" and (second.kind in ("=", ",") or self.at_word("in", ahead + 1)):
            index, rest = first, [self.peek(ahead + k).kind for k in range(2, 7)]
            is_list = rest[:3] == ["number", ",", "number"]
            if not (is_list or {"..", "dots", "{", "["}.intersection(rest) or self.at_range(ahead + 2)):
                return False
        elif first.kind == "number" and second.kind in ("<", "<=") and third.kind == "name":
            index = third
        else:
            return False
        return len(index.text) == 1 and index.text not in self.known and index.text in _indices_of(statement)

    def _colon_ahead(self) -> bool:
        """Whether the clauses here come before their statement."""
        if not (self.next.starts_line or self.previous.kind == ";"):
            return False
        ahead = next(
            k for k in count(1) if self.peek(k).kind in (":", ";", "end") or self.peek(k).starts_line
        )
        return self.peek(ahead).kind == ":"

    def _bind(self, found: list[Node], run: int) -> None:
        """Put under the clauses the last statement, and earlier ones on its line that use their indices."""
        quantifier = self.unclosed[1] if self.unclosed and self.unclosed[0] is self.previous else None
        with self.enclosure(self.accept("(")):
            clauses = self._trailing_clauses()
        bound = set(names_in(Apply("and", tuple(clauses))))
        if quantifier:
            _warn_of_scope(quantifier, bound)
        letter = self.peek(1).text if self.next.kind == "," and self._at_letter_in_set(1) else ""
        if letter in {*"ijkl"}.intersection(names_in(found[-1])).difference(_indices_of(found[-1])):
            warn(f"{letter} is read as an unknown. If it is an index, write for in place of the comma.")
        for i in range(run, len(found)):
            statement = found[i]
            if is_a(statement, "for") and i == len(found) - 1:
                found[i] = statement._replace(parts=(*statement.parts, *clauses))
            elif i == len(found) - 1 or bound.intersection(_indices_of(statement)):
                found[i] = Apply("for", (statement, *clauses), statement.position)

    def _trailing_clauses(self) -> list[Node]:
        if self._at_for() and self.at_word("some", 1) and self.peek(2).kind == "name":
            raise self.error(f"Write this quantifier first, as in exists {self.peek(2).text}: ….")
        self.has_indices, self.in_clause = True, True
        clauses = self.clause()
        while (
            words := (self._at_for() and not self._colon_ahead())
            or self.at_word("if")
            or self._at_more(clauses)
        ):
            for _ in range(words):
                self.take()
            clauses += self.clause()
        self.in_clause = False
        return clauses

    def _at_more(self, clauses: list[Node]) -> int:
        """The number of tokens in a comma, or in words for one, before a condition on the indices so far.

        A new index is seen by `_at_clauses`, unless its range depends on those.
        """
        words = self.at_link() or int(self.next.kind == "," or self.at_word("and"))
        if not words or (first := self.peek(words)).kind != "name":
            return 0
        is_index = first.text in names_in(Apply("and", tuple(clauses)))
        is_next = isinstance(clauses[-1], Name) and first.text in ("j", "k", "l")
        return words * (is_index or is_next or self._at_inner_range(words, indices_with_ranges(clauses)))

    def _at_letter_in_set(self, ahead: int) -> bool:
        """Whether ``j in {1, 3}`` or ``j = 1..3`` comes, with a letter that is not declared."""
        letter = self.peek(ahead).text
        is_new = len(letter) == 1 and letter not in self.known
        return is_new and self.at_binding(ahead) and self.at_set(ahead + 2)

    def _at_inner_range(self, ahead: int, indices: Collection[str]) -> bool:
        """Whether a range such as ``j = 1..i`` comes, on one of the indices and with no ``for`` after it."""
        if not self._at_letter_in_set(ahead):
            return False
        depth, depends = 0, False
        for k in count(ahead + 2):
            token = self.peek(k)
            depth += (token.kind in CLOSING) - (token.kind in CLOSING.values())
            is_over = depth < 0 or token.kind in ("end", ";", ":") or (token.kind, depth) == (",", 0)
            if is_over or token.starts_line or _is_word(token) or self.at_word("for", k):
                break
            depends |= token.text in indices
        return depends and (token.starts_line or not self.at_word("for", k))

    def implication(self) -> Node:
        self._nesting += 1
        if self._nesting > current().nesting:
            raise exceeded("nesting", "The depth of brackets and powers")
        premise = self._joined("or")
        if self.accept("implies", "->", "=>") or self._accept_connective("implies"):
            negated = Apply("not", (premise,), premise.position)
            premise = Apply("or", (negated, self.implication()), premise.position)
        self._nesting -= 1
        return premise

    def _joined(self, word: str) -> Node:
        parts: list[Node] = []
        while not parts or self._accept_connective(word):
            parts.append(self._joined("and") if word == "or" else self._negation())
        return parts[0] if len(parts) == 1 else Apply(word, tuple(parts), parts[0].position)

    def _accept_connective(self, word: str) -> Token | None:
        if self.next.starts_line and self._at_connective_call():
            return None
        if word == "or":
            if self.next.starts_line and self.next.kind in ("|", "||") and self._bars_pair_up():
                return None
            return self.accept("||", "|") or self.accept_word("or")
        if not self.at_word(word):
            return None
        if self.next.text == "&" and "cases}" in self.text and not self.next.starts_line:
            warn("& is read as and. If what follows it is a condition, write: condition implies constraint.")
        is_idle = word == "and" and (
            self.peek(1).kind in (",", ";", "end") or self.peek(1).text == self.next.text
        )
        return None if is_idle else self.take()

    def _negation(self) -> Node:
        start, negations = self.next, 0
        while self.next.kind == "not" or (
            self.at_word("not") and self.peek(1).kind in (*OPERANDS, "-", "not")
        ):
            if self.next.kind == "name" and self.next.text in self.known:
                break
            self.take()
            negations += 1
        formula = self.primary()
        return Apply("not", (formula,), start.position) if negations % 2 else formula

    def primary(self) -> Node:
        start = self.next
        is_call = self._at_connective_call() and start.text != "Implies"
        if is_call or (start.kind in CLOSING and self._opens_formula()):
            operator = self.take().text.lower() if is_call else "and"
            bracket = self.take()
            parts = self.statements(CLOSING[bracket.kind])
            self.close(bracket)
            return Apply(operator, tuple(parts), start.position)
        if self.at_call(*_DISTINCT):
            self.take()
            with self.enclosure(self.take()):
                return Apply("distinct", tuple(self.several()), start.position)
        if self.at_call("element") and start.text not in self.known:
            return self._element()
        if start.text.lower() in ("true", "false") and self.peek(1).kind not in (*RELATIONS, *"+-*/^,"):
            return Apply("and" if self.take().text.lower() == "true" else "or", (), start.position)
        if self.at_quantifier():
            return self.quantified()
        return self.chain()

    def _element(self) -> Node:
        """Mathematica's ``Element[{x, y}, Integers]``."""
        start, bracket = self.take(), self.take()
        with self.enclosure(brace := self.accept("{")):
            elements = self.items() if brace else [self.expression("|")]
            while not brace and self.accept("|"):
                elements.append(self.expression("|"))
        if not self.accept(","):
            raise self.error("Element takes the unknowns and their set, as in Element[{x, y}, Integers].")
        statement = self.member_of(Apply("list", tuple(elements), start.position))
        self.close(bracket)
        return statement

    def _opens_formula(self) -> bool:
        """Whether the bracket holds a relation outside the range of a sum. One scan serves inner ones too."""
        if self.next.position not in self._holds_formula:
            stack: list[tuple[int, bool]] = []
            bars = 0
            for k in count():
                token = self.peek(k)
                if token.kind in CLOSING:
                    before = self.peek(k - 1) if k else None
                    is_call = before is not None and (
                        before.kind in ("name", "function", "_") and not _is_word(before)
                    )
                    stack.append((token.position, is_call))
                    self._holds_formula[token.position] = False
                    continue
                bars += len(token.kind) if token.kind in ("|", "||") else 0
                is_lone_bar = bars == 1 and len(stack) == 1 and token.kind in CLOSING.values()
                if (is_lone_bar or self._is_logical(k)) and not any(is_call for _, is_call in stack):
                    self._holds_formula |= dict.fromkeys((position for position, _ in stack), True)
                    break
                if token.kind in CLOSING.values():
                    stack.pop()
                if not stack or token.kind == "end" or len(stack) > current().nesting:
                    break
        return self._holds_formula[self.next.position]

    def _is_logical(self, ahead: int) -> bool:
        token = self.peek(ahead)
        if token.text in (*PARITIES, "divides"):
            return self.peek(ahead - 1).kind in ("name", ")") or token.text == "divides"
        return token.kind in _LOGICAL or _is_word(token) or self.at_membership(ahead)

    def _bars_pair_up(self) -> bool:
        """Whether the line that begins here does so with an absolute value, and not with "or"."""
        end = next(
            k for k in count(1) if self.peek(k).kind in ("end", *RELATIONS) or self.peek(k).starts_line
        )
        bars = sum(len(self.peek(k).kind) for k in range(1, end) if self.peek(k).kind in ("|", "||"))
        return (
            bars > 0
            and (bars + len(self.next.kind)) % 2 == 0
            and (self.next.kind == "|" or not self.text[self.next.position + 2].isspace())
        )

    def at_clause_bracket(self) -> bool:
        return self.next.kind == "(" and not self.touches() and self._opens_formula()


def _is_word(token: Token) -> bool:
    return token.kind == "name" and token.text.lower() in _FORMULA_WORDS


def _indices_of(statement: Node) -> Collection[str]:
    return open_indices(statement, ascii_lowercase)


def _warn_of_scope(quantifier: Apply, indices: set[str]) -> None:
    """Warn of ``exists k: x_i = 2k for i = 1..3``, which people read with one k or with three."""
    body, *rest = quantifier.parts
    names = [n.name for n in rest if isinstance(n, Name) and not open_indices(n, indices)]
    if names and (varying := indices & {*names_in(body), *open_indices(body, indices)}.difference(names)):
        warn(
            f"{names[0]} may take another value for each {min(varying)}. For one value, put the constraint "
            "and its for in brackets. For this reading, put the quantifier and the constraint in brackets."
        )


def _warn_of_cases(run: list[Node]) -> None:
    """Warn of ``a = 1, b = 2 or a = 2, b = 1``, among statements that only commas part."""

    def subject(statement: Node) -> object:
        return (names_in(statement), statement.relations) if is_a(statement, "chain") else statement

    for k, statement in enumerate(run[1:-1], 1):
        if is_a(statement, "or") and len(statement.parts) > 1:
            first, last = subject(statement.parts[0]), subject(statement.parts[-1])
            if (
                first != last
                and last in map(subject, run[:k][-5:])
                and any(subject(later) == first or is_a(later, "or") for later in run[k + 1 : k + 6])
            ):
                warn("or is read as joining its two neighbours alone. For longer cases, bracket each.")
