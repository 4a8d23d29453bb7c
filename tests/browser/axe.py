"""axe-core's verdict on a page."""

from axe_playwright_python.base import AXE_SCRIPT

from tests.browser.settling import settle

# Rules whose faults are always minor or moderate are not run, since they would not be reported.
SERIOUS_FAULTS = """async () => {
    const lesser = (found) => ["minor", "moderate"].includes(found.impact);
    const off = axe._audit.rules.filter(lesser).map((rule) => [rule.id, { enabled: false }]);
    const options = { resultTypes: ["violations"], rules: Object.fromEntries(off) };
    const { violations } = await axe.run(options);
    return violations.filter((found) => !lesser(found)).flatMap(({ id, nodes }) =>
        nodes.slice(0, 3).map((node) => `${id} at ${node.target}: ${node.failureSummary}`)
    );
}"""


def serious_faults(page) -> list[str]:
    settle(page)
    page.evaluate(AXE_SCRIPT)
    return [f"{page.url}: {fault}" for fault in page.evaluate(SERIOUS_FAULTS)]
