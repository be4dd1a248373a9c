"""The grammar of sums, products and powers. It keeps its own stack, so brackets cost no recursion."""

from macmahon.limits import current, exceeded
from macmahon.notation.grammar.token_stream import CLOSING, TokenStream
from macmahon.notation.grammar.tokens import Context, Token
from macmahon.notation.messages import brief, warn
from macmahon.notation.numerals import read_number
from macmahon.notation.tree import Apply, Call, Name, Negative, Node, Number, Power, Product, Reciprocal, Sum

SERIES_FUNCTIONS = {"exp": "exp", "log": "log", "ln": "log", "sqrt": "sqrt"}
OPERANDS = {"number", "name", "function", "frac", "sum", "product", "dots", "∞", "⌊", "⌈", "|", *CLOSING}


class OpenSum:
    """The part of a sum that has been read, between a bracket and its partner or in the whole text."""

    def __init__(self, bracket: Token | None = None, function: Token | None = None) -> None:
        self.bracket, self.function = bracket, function
        self.summands: list[Node] = []
        self.factors: list[Node] = []
        self.tower: list[tuple[Node, Token | None]] = []
        """The operands of ``a^b^c`` so far, each with the minus sign before it."""
        self.minus: Token | None = None
        self.slash: Token | None = None
        self.negated: Token | None = None
        self.is_unary = False
        """Whether ``negated`` is a sign, and no subtraction."""
        self.start = 0
        """Where the text of the current summand starts."""

    def end_tower(self) -> Node:
        """The power that has been read. Its sign goes to the summand."""
        node, minus = self.tower.pop()
        while self.tower:
            exponent = Negative(node, minus.position) if minus else node
            base, minus = self.tower.pop()
            node = Power(base, exponent, base.position)
        if minus and self.slash and self.slash.kind != "/":  # x // -2 is not -(x // 2)
            return Negative(node, minus.position)
        if minus:
            self.negated = None if self.negated else minus
        return node

    def take_remainder(self, dividend: Node, divisor: Node) -> Node:
        """The remainder or the rounded quotient, whichever the last sign asks for."""
        if self.slash and self.slash.kind == "//":
            return Apply("floor", (Product((dividend, Reciprocal(divisor))),), self.start)
        return Apply("mod", (dividend, divisor), self.start)

    def end_summand(self) -> None:
        node = self.factors[0] if len(self.factors) == 1 else Product(tuple(self.factors), self.start)
        self.summands.append(Negative(node, self.negated.position) if self.negated else node)
        self.factors, self.negated, self.slash = [], None, None

    def total(self) -> Node:
        first = self.summands[0]
        node = first if len(self.summands) == 1 else Sum(tuple(self.summands), first.position)
        if self.function:
            return Call(SERIES_FUNCTIONS[self.function.text.lower()], node, self.function.position)
        return node


class ArithmeticParser(TokenStream):
    def __init__(self, text: str, context: Context) -> None:
        super().__init__(text, context)
        self.names: dict[str, Token] = {}
        """The variables read so far, each with its first token."""
        self.enclosed = 0
        """The depth of the brackets of functions and indices. In them a comma parts items."""
        self.brackets = 0
        """Those of the enclosures that have brackets. Only they go on past the end of a line."""
        self.spaced_product: Token | None = None
        """The last number that a space parted from the name that it multiplies."""
        self.has_functions = False
        """Whether the tree may hold an `Apply`."""
        self._depth = 0

    def skip_label(self) -> None:
        """Pass Maple's ``F :=`` or Mathematica's ``Out[3]=``."""
        if self.next.kind == "name":
            sign = self.peek(1).kind
            if sign == ":=" or (sign == "=" and self.text.startswith("Out[", self.next.position)):
                self.accept("name")
                self.accept(sign)

    def at_remainder(self, depth: int) -> bool:
        """Whether a ``mod`` comes that takes a remainder. Other grammars may say so."""
        return False

    def operand(self) -> Node | None:
        """An operand that is neither a number, a name nor a sum in brackets. Other grammars have some."""
        return None

    def ends_expression(self, token: Token, depth: int) -> bool:
        """Whether a token that could continue an expression ends it. Other grammars may say so."""
        return False

    def may_follow_divisor(self, token: Token, slash: Token) -> bool:
        """Whether ``1/2x`` has only the reading ``(1/2)*x``. Other grammars may say so."""
        return False

    def divide(self, group: OpenSum, divisor: Node) -> None:
        """Apply ``%``, ``mod`` or ``//`` to all the factors so far, as Python does."""
        dividend: Node = Product(tuple(group.factors), group.start)
        if group.negated and group.is_unary:  # -x % 3 is a remainder, and so not negative
            dividend, group.negated = Negative(dividend, group.negated.position), None
        group.factors = [group.take_remainder(dividend, divisor)]

    def check_call(self, name: Token) -> None:
        """Look at a name that touches a bracket, which other grammars may take for a function."""

    def check_group(self, bracket: Token, inner: Node) -> None:
        """Look at an expression in brackets, which other grammars may know another meaning for."""

    def expression(self, *until: str) -> Node:
        """Read as long an expression as there is, or up to one of these tokens outside brackets."""
        outer, limit = self._depth, current().nesting
        groups, depth = [OpenSum()], outer
        while True:
            group = groups[-1]
            if depth > limit:
                raise exceeded("nesting", "The depth of brackets and powers")
            self._signs(group)
            function = self._function()
            self._depth = depth + 1
            special = None if function else self.operand()
            self.has_functions |= special is not None
            if special is None and (bracket := self.accept(*CLOSING)):
                groups.append(OpenSum(bracket, function))
                depth += 1
                continue
            node = self.atom() if special is None else special
            while True:
                group.tower.append((node, group.minus))
                if self.accept("^"):
                    depth += 1
                    break
                depth -= len(group.tower) - 1
                node = group.end_tower()
                if group.slash and group.slash.kind != "/":
                    self.divide(group, node)
                else:
                    group.factors.append(Reciprocal(node, group.slash.position) if group.slash else node)
                if self._continues(group, len(groups) - 1, until):
                    break
                node = groups.pop().total()
                if group.bracket is None:
                    self._depth = outer
                    return node
                self.close(group.bracket)
                self.check_group(group.bracket, node)
                group, depth = groups[-1], depth - 1

    def _signs(self, group: OpenSum) -> None:
        group.minus = None
        if not group.factors and not group.tower:
            group.is_unary = not group.summands or (self.next.kind, self.peek(1).kind) == ("+", "-")
        while sign := self.accept("+", "-"):
            if (
                (sign.kind, self.next.kind) == ("+", "-")
                and self.touches()
                and not group.summands
                and not group.factors
            ):
                raise self.error("+- could mean either sign. Write the two cases with or.", sign)
            if sign.kind == "-":
                group.minus = None if group.minus else sign
        if not group.factors and not group.tower:
            group.start = self.next.position

    def _function(self) -> Token | None:
        if self.next.kind != "function" or self.next.text.lower() not in SERIES_FUNCTIONS:
            return None
        if self.peek(1).kind not in CLOSING or (self.peek(1).kind, self.text[self.next.position]) == (
            "[",
            "\\",
        ):
            raise self.error(
                f"Put the argument of {self.next.text} in brackets, and write other roots as powers."
            )
        return self.take()

    def atom(self) -> Node:
        """A name or a number."""
        if token := self.accept("name"):
            self.names.setdefault(token.text, token)
            return Name(token.text, token.position)
        if token := self.accept("number"):
            value = read_number(token.text)
            assert value is not None
            return Number(value, token.position)
        place = "at the end" if self.next.kind == "end" else f"before {self.next.text}"
        raise self.error(f"A number, a name or a bracket is missing {place}.")

    def _continues(self, group: OpenSum, depth: int, until: tuple[str, ...]) -> bool:
        """After a factor: whether the group goes on with another factor or summand."""
        token = self.next
        if token.kind in ("%", "//") or self.at_remainder(depth):
            if token.kind not in ("%", "//") and group.summands and not self.context.is_isl:
                warn("mod is read as taking the remainder of the last summand alone. Else bracket the sum.")
            group.slash, self.has_functions = self.take(), True
            return True
        if (depth or token.kind not in until) and not self.ends_expression(token, depth):
            if self.accept("*", "/"):
                group.slash = token if token.kind == "/" else None
                return True
            if token.kind in OPERANDS and not self._at_range():
                self._check_juxtaposition(group, depth)
                group.slash = None
                return True
            if token.kind in ("+", "-"):
                group.end_summand()
                return True
        if token.kind == ",":
            self._check_comma()
        group.end_summand()
        return False

    def _at_range(self) -> bool:
        """Whether dots stand between two numbers, as in ``1...5``."""
        return self.next.kind == "dots" and self.previous.kind == self.peek(1).kind == "number"

    def _check_juxtaposition(self, group: OpenSum, depth: int) -> None:
        """Refuse two operands side by side where they may be something other than a product."""
        before, token = self.previous, self.next
        if token.kind == "number" and before.kind != "dots":
            left, right = brief(self.text[group.start : token.position]), brief(token.text)
            other = f"{left}{right}" if before.kind == "number" else f"{left}^{right}"
            raise self.error(f"{left} {right} could mean {left}*{right} or {other}. Write one of these.")
        if before.kind == "name" and before.text.endswith("_"):
            raise self.error("A subscript is made of Latin letters and digits, as in x_1, x_a or x_{1,2}.")
        if before.kind == "name" and token.kind in CLOSING and self.touches():
            self.check_call(before)
        if before.kind == "name" and token.kind == "[":
            raise self.error(
                f"An index in brackets is made of whole numbers and follows its name closely, as in "
                f"{before.text}[1,2]. For a product, write {before.text}*[…]."
            )
        if (
            before.kind == "name"
            and token.kind == "("
            and self.peek(1).kind == "number"
            and self.peek(2).kind in (")", ",")
        ):
            name, index = before.text, brief(self.peek(1).text)
            raise self.error(
                f"{name}({index}) could mean {name}[{index}] or {name}*{index}. Write one of these."
            )
        if group.slash and not self.may_follow_divisor(token, group.slash):
            top = brief(self.text[group.start : group.slash.position])
            bottom = brief(self.text[group.slash.position + 1 : token.position])
            right = token.text if token.kind == "name" else "(…)"
            raise self.error(
                f"This could mean ({top}/{bottom})*{right} or {top}/({bottom}*{right}). Write one of these."
            )
        if token.starts_line and not depth and not self.brackets:
            raise self.error("This line could multiply or divide the one before it. Join them with * or /.")
        if before.kind == "|":
            raise self.error("These bars could pair up in two ways. Write abs(…).", before)
        if before.kind == "number" and token.kind == "frac" and self._is_proper_fraction():
            raise self.error(
                "This could be a product or a mixed number. Put \\cdot or + before the fraction."
            )
        if before.kind == "number" and token.kind == "name" and not self.touches() and not depth:
            self.spaced_product = before

    def _is_proper_fraction(self) -> bool:
        return [self.peek(k).kind for k in range(1, 7)] == ["{", "number", "}"] * 2

    def _check_comma(self) -> None:
        before, comma, after = self.previous, self.next, self.peek(1)
        if before.kind == after.kind == "number" and after.position == comma.position + 1:
            if self.enclosed and not after.text.startswith("00"):
                return
            a, b = brief(before.text), brief(after.text)
            raise self.error(
                f"{a},{b} could mean the decimal {a}.{b}, the integer {a}{b}, or two items {a}, {b}. "
                "Write one of these."
            )
