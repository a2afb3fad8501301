"""Links, controls and mistakes."""

from playwright.sync_api import expect

from benchmarks import live


def test_a_deep_link_is_a_fresh_servers_first_request_and_outlasts_a_restart(visitor):
    with live.server() as first:
        tab = visitor("accept_reject?example=beta24-box", url=first.url)
        expect(tab.player).to_have_attribute("data-steps", "1000")
        tab.repainted(lambda: tab.type("Target f a, exact value", "3"))
        tab.repainted(lambda: tab.type("n, exact value", "250000"))
        figures = tab.page.locator(".sl-figures").inner_text()
    status = tab.page.get_by_test_id("status")
    expect(status).to_contain_text("connection to the server is lost")
    with live.server(port=first.port):
        expect(status).to_be_hidden()
        tab.settle()
        assert tab.page.locator(".sl-figures").inner_text() == figures
        tab.repainted(lambda: tab.type("M, exact value", "3"))
        kept = {"example": "beta24-box", "target": "Beta(3, 4)", "n": "250000"}
        assert tab.link == kept | {"M": "3"}

        figures = tab.page.locator(".sl-figures").inner_text()
        tab.page.reload()
        expect(tab.player).to_have_attribute("data-steps", "250000")
        assert tab.page.locator(".sl-figures").inner_text() == figures
        tab.page.goto("about:blank")
        tab.complaints.clear()  # the browser reports the lost connection


def test_dragging_a_slider_redraws_before_it_is_let_go(visitor):
    tab = visitor("accept_reject?example=beta-box")
    slider = tab.page.get_by_role("slider", name="M", exact=True)
    expect(tab.page.get_by_role("textbox", name="M, exact value")).to_have_value("2.669744")
    slider.hover()
    tab.repainted(tab.page.mouse.down, held=True)
    box = slider.bounding_box()
    middle = box["y"] + box["height"] / 2
    tab.page.mouse.move(box["x"] - 20, middle, steps=20)
    expect(tab.player).to_contain_text("Envelope too low")
    tab.page.mouse.up()
    expect(tab.page.get_by_role("textbox", name="M, exact value")).to_have_value("0.7")
    tab.page.wait_for_url("**M=0.7")

    tab.button("Use the smallest valid M").click()
    expect(tab.page.get_by_role("textbox", name="M, exact value")).to_have_value("2.669744")
    expect(tab.player).not_to_contain_text("Envelope too low")


def test_sliders_of_a_law_and_of_a_free_letter_go_into_the_link(visitor):
    tab = visitor("accept_reject?example=beta-box")
    tab.repainted(lambda: tab.type("Target f a, exact value", "3.5"))
    assert tab.link["target"] == "Beta(3.5, 6.3)"
    box = tab.page.get_by_role("textbox", name="Target f", exact=True)
    expect(box).to_have_value("Beta(3.5, 6.3)")  # A rerun replaces it, a moment after the picture.
    tab.settle()
    tab.repainted(lambda: tab.type("Target f", "exp(-k x) on (0, 1)"))
    tab.repainted(lambda: tab.type("Target f k, exact value", "2pi"))
    assert tab.link["target.k"] == "2pi"
    figures = tab.page.locator(".sl-figures").inner_text()
    other = visitor(tab.page.url.rpartition("/")[2])
    assert other.page.locator(".sl-figures").inner_text() == figures


def test_a_bad_formula_is_pointed_at_kept_and_mended(visitor):
    tab = visitor("accept_reject?proposal=Cauchy(0,1)")
    tab.page.get_by_label("Position in the run").fill("77")
    tab.type("Target f", "exp(-x^2/2")
    expect(tab.page.get_by_test_id("stAlert")).to_contain_text("never closed")
    expect(tab.page.get_by_role("textbox", name="Target f", exact=True)).to_have_value("exp(-x^2/2")
    expect(tab.page.get_by_test_id("status")).to_contain_text("last picture that worked")
    tab.repainted(tab.button("Use exp(-x^2/2)").click)
    tab.expect_step(77)


def test_typed_markup_stays_text(visitor):
    tab = visitor("accept_reject")
    tab.type("M, exact value", "![a](x) <img src=x> :red[b] www.a.test $c$")
    alert = tab.page.get_by_test_id("stAlert")
    expect(alert).to_contain_text("![a](x) <img src=x>")
    expect(alert.locator("img, a, .katex, .stMarkdownColoredText")).to_have_count(0)


def test_settings_stay_with_their_page_and_their_visitor(visitor):
    tab = visitor("accept_reject?target=Beta(3,3)&n=123")
    other = visitor("accept_reject")
    expect(other.player).to_have_attribute("data-steps", "1000")
    entries = tab.page.evaluate("history.length")
    tab.repainted(lambda: tab.type("n, exact value", "124"))
    assert tab.page.evaluate("history.length") == entries
    tab.page.get_by_role("button", name="Methods").click()
    tab.repainted(tab.page.get_by_role("link", name="Metropolis–Hastings").click)
    assert tab.link == {}
    expect(tab.page.get_by_role("link", name="Gibbs")).to_have_count(0)
    tab.page.go_back()
    expect(tab.player).to_have_attribute("data-steps", "124")


def test_the_gallery_is_searched_and_opens_an_example(visitor):
    tab = visitor("")
    tab.page.get_by_role("textbox", name="Search the examples").press_sequentially(
        "binomial geometric"
    )
    expect(tab.page.locator(".sl-shelf .sl-card")).to_have_count(1)
    tab.page.locator(".sl-shelf .sl-card").click()
    expect(tab.player).to_contain_text("2.373047")


def test_an_example_link_to_the_home_page_leads_to_its_method(visitor):
    tab = visitor("?example=metropolis-tuned&delta=150")
    expect(tab.page.locator(".sl-figures")).to_contain_text("0.038141")
    assert "/metropolis_hastings?" in tab.page.url


# Each entry is a label and a text. They are entered this many milliseconds apart.
ENTER = """async ([entries, pause]) => {
  for (const [label, text] of entries) {
    const box = document.querySelector(`[aria-label="${label}, exact value"]`);
    box.focus();
    box.value = text;
    box.dispatchEvent(new Event("change"));
    await new Promise((resolve) => setTimeout(resolve, pause));
  }
}"""


def test_no_change_is_lost_in_a_quick_series(visitor):
    tab = visitor("accept_reject?example=beta-beta")
    for k, pause in enumerate((0, 10, 30, 60, 120), start=3):
        entries = [("Target f a", 9), ("Target f a", k), ("Target f b", k + 4), ("n", 100 * k)]
        tab.page.evaluate(ENTER, [entries, pause])
        expect(tab.player).to_have_attribute("data-steps", str(100 * k))
        tab.page.wait_for_url(f"**n={100 * k}*")
        tab.settle()
        law = f"Beta({k}, {k + 4})"
        assert tab.link["target"] == law
        expect(tab.page.get_by_role("textbox", name="Target f", exact=True)).to_have_value(law)
        expect(tab.page.locator(".sl-figures")).to_contain_text(f"{k / (2 * k + 4):.6g}")


def test_a_text_that_a_slider_replaced_can_be_typed_again(visitor):
    tab = visitor("accept_reject?example=beta24-box")
    tab.repainted(lambda: tab.type("Target f a, exact value", "3"))
    tab.repainted(lambda: tab.type("Target f", "Beta(2, 4)"))
    expect(tab.page.get_by_role("textbox", name="Target f a, exact value")).to_have_value("2")


def test_a_pasted_function_keeps_its_line_breaks(visitor):
    tab = visitor("inverse_cdf?target=Normal(0,1)")
    tab.page.context.grant_permissions(["clipboard-read", "clipboard-write"])
    tab.page.evaluate("navigator.clipboard.writeText('mu = 5  # mean\\nexp(-k (x - mu)^2)\\n')")
    box = tab.page.get_by_role("textbox", name="Target f", exact=True)
    box.select_text()
    box.press("ControlOrMeta+v")
    tab.repainted(lambda: box.press("Enter"))
    assert tab.link["target"] == "mu = 5  # mean⏎exp(-k (x - mu)^2)"
    expect(tab.player).to_contain_text("No value was given for k")
