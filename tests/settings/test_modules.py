import pytest

from isbdm_lint.reading.configuration.modules import configured_value
from isbdm_lint.reading.literals import Computed


def plain(value):
    if isinstance(value, dict):
        return {key: plain(item) for key, item in value.items()}
    if isinstance(value, list):
        return [plain(item) for item in value]
    return ... if isinstance(value, Computed) else value


@pytest.mark.parametrize("typescript", [False, True])
@pytest.mark.parametrize(
    ("source", "expected"),
    [
        ("const c = {a: 1}; export {c as default};", {"a": 1}),
        ("const {A = 'x', B} = process.env; export default [A, B];", ["x", ...]),
        ("const o = {a: 1}; const {a: b} = o; export default [b];", [1]),
        ("const on = false; export default [on ? 1 : 2, ci ? 1 : 2];", [2, ...]),
        ("function f() { if (ci) { return 1; } return 2; } export default [f()];", [...]),
        ("function f(a, b = 'z') { const c = a + b; return c; } export default [f('x'), f('y', '')];", ["xz", "y"]),
        ("const a = 'top', b = a; const f = (a) => [a, b]; export default f('own');", ["own", "top"]),
        ("const p = 'top'; const f = (p) => ['a'].map((id) => p + id); export default f('own');", ["owna"]),
        ("const all = [1]; const f = (a, ...all) => all; export default [f(1, 2)];", [...]),
        ("const c = [{id: 'a'}]; c.forEach((item) => { item.type = 'doc'; }); export default [c];", [...]),
        ("const c = [{id: 'a'}]; for (const item of c) item.type = 'doc'; export default [c];", [...]),
        ("const c = {a: {b: 1}}; delete c.a.b; export default c;", {"a": ...}),
        ("const f = ({a, b = 2}) => [a, b]; export default f({a: 1});", [1, 2]),
        ("const f = (a) => { a = g(a); return a; }; export default [f(1)];", [...]),
        ("export default ['a', x].map((id) => `docs/${id}`);", ["docs/a", ...]),
        ("const c = {a: ['x']}; prefix(c.a); export default c;", {"a": ...}),
        ("const c = {a: [{b: 1, c: 2}]}; c.a[0].b = 3; export default c;", {"a": [{"b": ..., "c": 2}]}),
        ("module.exports = {a: 1}; module.exports.b = 2;", {"a": 1, "b": ...}),
        ("export default {async made(a) { return a; }};", {"made": ...}),
        ("const f = (a) => [f(a), f(a)]; export default f(1);", ...),
    ],
)
def test_what_a_module_exports(source, expected, typescript):
    value, error = configured_value(source, typescript)
    assert (plain(value), error) == (expected, None)
