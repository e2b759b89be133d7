"""The work that depends on one file alone. Its result is cached under the job's key."""

from msgspec import Struct
from msgspec.structs import replace

from isbdm_lint.files.cache import digest
from isbdm_lint.finding import Finding
from isbdm_lint.reading.page import Body, Head, Kind
from isbdm_lint.reading.passages import head_passages
from isbdm_lint.reading.records import kind_of
from isbdm_lint.rules.registry import FrontMatter, all_rules
from isbdm_lint.settings.model import Settings
from isbdm_lint.settings.schema_files import SchemaTexts


class HeadResult(Struct, frozen=True, array_like=True):
    head: Head
    kind: Kind
    findings: tuple[Finding, ...] = ()


class HeadJob(Struct, frozen=True):
    """Reading a page's front matter, and running the front-matter rules on it."""

    text: str
    """The file up to the end of its front matter."""
    kind: Kind | None
    """What the page is unless its front matter says otherwise. None for a partial, whose keys nothing reads."""
    locale: str
    rules: tuple[str, ...]
    schemas: SchemaTexts = ()

    def key(self, salt: bytes) -> bytes:
        """Return the key under which this job's result is cached."""
        return digest([salt, "head", self.text, self.kind or "", self.locale, *self.rules])

    def run(self, settings: Settings) -> HeadResult:
        """Parse the front matter, and run the rules that need nothing else."""
        if not self.text:
            head = Head()
        else:
            from isbdm_lint.reading.front_matter import read_head

            head = read_head(self.text, settings.docusaurus.yaml_1_2)
        kind = kind_of(head, self.kind)
        if head.fault or not self.kind:
            return HeadResult(head, kind)
        if head.data:
            from isbdm_lint.reading.proofreading.proof import proofread

            head = replace(head, proof=proofread(head_passages(head, kind), self.text))
        matter = FrontMatter(head, self.text, kind=kind, locale=self.locale, settings=settings, schemas=self.schemas)
        found = []
        for name in self.rules:
            found += [replace(finding, rule=name) for finding in all_rules()[name].check(matter)]
        return HeadResult(head, kind, tuple(found))


class BodyJob(Struct, frozen=True):
    """Parsing what follows a page's front matter."""

    text: str
    start: int
    is_mdx: bool

    def key(self, salt: bytes) -> bytes:
        """Return the key under which this job's result is cached."""
        return digest([salt, "mdx" if self.is_mdx else "md", self.text])

    def run(self, settings: Settings) -> Body:
        from isbdm_lint.reading.body import read_body

        return read_body(self.text, self.start, settings.dialect, self.is_mdx)
