"""Every action in the browser begins and ends on a page that is at rest.

Playwright's click returns once the next page has begun to arrive. Its scripts may not listen yet,
and an answer to an earlier keystroke may still replace what the test is about to press.
"""

from functools import wraps

from playwright.sync_api import Locator, Page

ACTIONS = "click tap hover focus press fill check uncheck select_option set_input_files"

# Counts requests, and the short pauses before them. Polls pause for longer, and go on for ever.
COUNT_WORK = """(() => {
    const work = (window.workUnderWay = new Set());
    const counted = (call) => function (...given) {
        const answer = call.apply(this, given);
        if (String(given[0]).includes("/changes/")) return answer;
        work.add(answer);
        return answer.finally(() => work.delete(answer));
    };
    window.fetch = counted(window.fetch);
    Response.prototype.json = counted(Response.prototype.json);

    const { send } = XMLHttpRequest.prototype;
    XMLHttpRequest.prototype.send = function (body) {
        work.add(this);
        this.addEventListener("loadend", () => work.delete(this));
        send.call(this, body);
    };

    const { setTimeout, clearTimeout } = window;
    window.setTimeout = (then, pause, ...given) => {
        const timer = setTimeout(() => (work.delete(timer), then(...given)), pause);
        if (!(pause >= 500)) work.add(timer);
        return timer;
    };
    window.clearTimeout = (timer) => (work.delete(timer), clearTimeout(timer));
})()"""
AT_REST = "() => document.readyState === 'complete' && !window.workUnderWay?.size"


def settle(page):
    page.wait_for_load_state()  # without scripts, the next line could look only once
    page.wait_for_function(AT_REST)


def _between_rests(action):
    @wraps(action)
    def act(locator, *arguments, **options):
        settle(locator.page)
        action(locator, *arguments, **options)
        settle(locator.page)

    return act


def _then_rest(navigation):
    @wraps(navigation)
    def go(page, *arguments, **options):
        response = navigation(page, *arguments, **options)
        settle(page)
        return response

    return go


def make_actions_wait(patch):
    for name in ACTIONS.split():
        patch.setattr(Locator, name, _between_rests(getattr(Locator, name)))
    for name in ("goto", "reload"):
        patch.setattr(Page, name, _then_rest(getattr(Page, name)))
