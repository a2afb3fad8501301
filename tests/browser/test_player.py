"""Playing a run."""

import pytest
from playwright.sync_api import expect

import samplers
from tests.browser.test_painting import plotting_area

LINK = "accept_reject?target=Beta(2,4)&proposal=Uniform(0,1)&M=2.2&n=1000&seed=1"

# How far, in CSS pixels, the ink near a point of the data lies from where the axes' labels put it.
MISALIGNMENT = """([x, y]) => {
  const panel = document.querySelector(".sl-panel");
  const ticks = JSON.parse(panel.querySelector(".sl-plot").dataset.ticks);
  const pixel = ([a, b], v) => a.pixel + (b.pixel - a.pixel) * (v - a.text) / (b.text - a.text);
  const plot = panel.querySelector(".sl-plot").getBoundingClientRect();
  const canvas = panel.querySelector(".sl-body > canvas");
  const box = canvas.getBoundingClientRect();
  const ratio = canvas.width / box.width;
  const at = [plot.left + pixel(ticks.x, x) - box.left,
              plot.top + pixel(ticks.y, y) - box.top].map((v) => v * ratio);
  const { data } = canvas.getContext("2d").getImageData(0, 0, canvas.width, canvas.height);
  let [count, sumX, sumY] = [0, 0, 0];
  for (let i = 0; i < data.length / 4; i++) {
    if (data[4 * i] > 20 || Math.abs(data[4 * i + 2] - 178) > 5 || data[4 * i + 3] < 250) continue;
    [count, sumX, sumY] = [count + 1, sumX + i % canvas.width, sumY + Math.floor(i / canvas.width)];
  }
  return Math.hypot(sumX / count - at[0], sumY / count - at[1]) / ratio;
}"""


def zoom_in(tab):
    box = plotting_area(tab.page)
    tab.page.mouse.move(box["x"] + 25, box["y"] + 12)  # clear of the handles
    tab.page.mouse.down()
    tab.page.mouse.move(box["x"] + 0.8 * box["width"], box["y"] + box["height"] - 3, steps=5)
    tab.page.mouse.up()
    expect(tab.button("Reset zoom")).to_be_visible()


def test_play_pause_step_and_restart_need_no_server(visitor):
    tab = visitor()
    sent = []
    tab.page.on("websocket", lambda socket: socket.on("framesent", lambda f: sent.append(f)))
    tab.open(LINK).expect_step(1000)
    before = len(sent)
    tab.button("Play").click()
    tab.page.wait_for_function("+document.querySelector('[data-run]').dataset.step % 1000 > 5")
    tab.button("Pause").click()
    paused = tab.step
    tab.button("Step back").click()
    tab.expect_step(paused - 1)
    tab.page.keyboard.press("ArrowRight")
    tab.expect_step(paused)
    tab.page.keyboard.press("Space")
    expect(tab.button("Pause")).to_be_visible()
    tab.page.keyboard.press("Space")
    tab.button("Restart").click()
    tab.expect_step(0)
    tab.button("Jump to the end").click()
    tab.expect_step(1000)
    assert len(sent) == before > 0


def test_narration_and_counts_are_those_of_the_library(visitor):
    run = samplers.accept_reject("Beta(2,4)", "Uniform(0,1)", n=1000, M=2.2, seed=1)
    tab = visitor(LINK)
    for step in (1, 2, 3, 400, 37):
        tab.page.get_by_label("Position in the run").fill(str(step))
        said = tab.page.get_by_test_id("narration").inner_text()
        assert said.startswith(f"x = {run.proposals[step - 1]:#.3g}, ")
        assert said.endswith("accept" if run.accepted[step - 1] else "reject")
        counted = tab.page.locator(".sl-counters b").inner_text()
        assert counted.startswith(f"{run.accepted[:step].sum()} (")


@pytest.mark.parametrize("density", [1, 2])
def test_marks_stay_on_their_axes_through_resize_and_zoom(visitor, density):
    run = samplers.accept_reject("Beta(2,4)", "Beta(2,4)", n=1, seed=2)
    x = float(run.proposals[0])
    point = [x, float(run.uniforms[0] * run.target.pdf(x))]
    tab = visitor(
        "accept_reject?target=Beta(2,4)&proposal=Beta(2,4)&n=1&seed=2", device_scale_factor=density
    )
    aligned = f"(point) => ({MISALIGNMENT})(point) < 1.5"
    tab.page.wait_for_function(aligned, arg=point)
    assert tab.page.evaluate(MISALIGNMENT, [x + 0.02, point[1]]) > 5

    tab.page.set_viewport_size({"width": 1700, "height": 950})
    tab.page.wait_for_function("document.querySelector('.sl-body > canvas').clientWidth > 600")
    tab.page.wait_for_function(aligned, arg=point)

    zoom_in(tab)
    tab.page.wait_for_function(aligned, arg=point)


def test_position_play_state_and_zoom_outlast_a_slider(visitor):
    tab = visitor(LINK)
    plot = tab.page.locator(".sl-plot").first
    whole = plot.get_attribute("data-ticks")
    zoom_in(tab)
    zoomed = plot.get_attribute("data-ticks")
    tab.page.get_by_label("Position in the run").fill("300")
    slider = tab.page.get_by_role("slider", name="M", exact=True)
    tab.repainted(lambda: slider.press("ArrowRight"))
    assert float(tab.link["M"]) > 2.2
    assert tab.step == 300
    assert plot.get_attribute("data-ticks") == zoomed != whole

    tab.page.get_by_role("slider", name="Speed").press("Home")
    tab.button("Play").click()
    tab.repainted(lambda: slider.press("ArrowRight"))
    expect(tab.button("Pause")).to_be_visible()


def test_presenter_mode_by_key_and_link_with_a_clicker(visitor):
    tab = visitor(LINK, size=(1024, 768))
    usual = tab.page.locator(".sl-panels").bounding_box()
    tab.repainted(lambda: tab.page.keyboard.press("p"))
    assert tab.link["present"] == "true"
    tab.open(f"{LINK}&present=1")
    large = tab.page.locator(".sl-panels").bounding_box()
    assert large["width"] * large["height"] > 1.4 * usual["width"] * usual["height"]
    expect(tab.page.get_by_role("slider", name="M", exact=True)).to_be_in_viewport(ratio=1)
    for key, step in (("PageDown", 1), ("PageDown", 2), ("PageUp", 1)):
        tab.page.keyboard.press(key)
        tab.expect_step(step)
    tab.page.keyboard.press("Escape")
    expect(tab.page.get_by_role("button", name="Share")).to_be_visible()


def test_predict_first_hides_each_new_outcome(visitor):
    tab = visitor("accept_reject?example=envelope-too-low&predict=1")
    tab.expect_step(0)
    for hidden in ("Envelope too low", "2.813", "f > Mg"):
        expect(tab.player).not_to_contain_text(hidden)
    tab.button("Reveal").click()
    tab.expect_step(5000)
    expect(tab.player).to_contain_text("Envelope too low")
    tab.repainted(lambda: tab.type("M, exact value", "3"))
    tab.expect_step(0)
    expect(tab.button("Reveal")).to_be_visible()


def test_home_moves_at_once_unless_motion_is_reduced(visitor):
    expect(visitor("").button("Pause")).to_be_visible()
    still = visitor("", reduced_motion="reduce")
    expect(still.button("Play")).to_be_visible()
    assert still.step > 0


def test_a_view_without_steps_keeps_the_place_and_the_secret(visitor):
    tab = visitor("inverse_cdf?example=exp-rate-as-scale&predict=1")
    tab.page.get_by_label("Position in the run").fill("7")
    tab.repainted(tab.button("Error").click)
    tab.repainted(tab.button("Draws").click)
    tab.expect_step(7)
    expect(tab.button("Reveal")).to_be_visible()

    tab.repainted(tab.button("Error").click)
    tab.page.get_by_role("slider", name="Draws n").press("PageDown")
    expect(tab.player).to_contain_text("Wrong law")
    expect(tab.page.get_by_role("textbox", name="Draws n, exact value")).to_have_value("1000")


def test_keys_reach_the_player_after_picking_an_example_or_typing_a_value(visitor):
    tab = visitor("accept_reject")
    tab.page.get_by_role("combobox", name="Worked example").click()
    tab.repainted(tab.page.get_by_role("option").nth(2).click)
    tab.repainted(lambda: tab.page.keyboard.press("p"))
    tab.repainted(lambda: tab.type("n, exact value", "50"))
    tab.page.keyboard.press("PageUp")
    tab.expect_step(49)
    tab.page.keyboard.press("Escape")
    expect(tab.page.get_by_role("button", name="Share")).to_be_visible()


def test_a_long_finding_is_read_without_scrolling_in_a_lecture(visitor):
    tab = visitor("accept_reject?example=trig-normal-low&present=1", size=(1024, 768))
    assert tab.page.get_by_test_id("verdict").evaluate("(e) => e.scrollHeight <= e.clientHeight")


def test_the_picture_follows_the_menus_theme(visitor):
    tab = visitor(LINK)
    tab.page.get_by_role("button", name="Main menu").click()
    tab.page.get_by_role("menuitemradio", name="Dark").click()
    expect(tab.player).to_contain_class("sl-dark")
