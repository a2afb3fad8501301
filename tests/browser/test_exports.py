"""Taking a run away."""

import numpy as np
from PIL import Image
from playwright.sync_api import expect

import samplers

LINK = "accept_reject?example=beta24-box&seed=5"


def download(tab, name, folder):
    with tab.page.expect_download() as started:
        tab.page.get_by_role("button", name=name).click()
    path = folder / started.value.suggested_filename
    started.value.save_as(path)
    return path


def test_share_gives_the_link_the_draws_and_a_player_that_needs_no_server(visitor, tmp_path):
    tab = visitor(LINK)
    tab.page.get_by_role("button", name="Share").click()
    dialog = tab.page.get_by_role("dialog")
    expect(dialog).to_contain_text(f"{tab.url}/{LINK}")
    expect(dialog).to_contain_text("--host 0.0.0.0")
    expect(dialog.get_by_alt_text("QR code of the link")).to_be_visible()

    run = samplers.accept_reject("Beta(2, 4)", "Uniform(0, 1)", n=1000, M=2.2, seed=5)
    table = download(tab, "Draws (CSV)", tmp_path)
    np.testing.assert_array_equal(
        np.loadtxt(table, delimiter=",", skiprows=1, usecols=0), run.proposals
    )

    offline = visitor(offline=True)
    offline.page.goto(download(tab, "Player (HTML)", tmp_path).as_uri())
    offline.expect_step(1000)
    expect(offline.player).to_contain_text(f"accepted {run.samples.size} (")
    offline.button("Step back").click()
    offline.expect_step(999)


def test_the_picture_has_its_marks(visitor, tmp_path):
    tab = visitor(LINK)

    def rejected_ink():
        image = Image.open(download(tab, "Save the picture as PNG", tmp_path)).convert("RGB")
        red, _, blue = np.asarray(image, dtype=int).T
        return np.sum((red > 200) & (blue < 120))

    full = rejected_ink()
    tab.button("Restart").click()
    assert full > 20 * rejected_ink() > 0  # the legend's cross is always there


def test_the_link_is_copied_where_the_address_is_not_secure(visitor):
    tab = visitor(permissions=["clipboard-read"])
    tab.page.add_init_script(
        "window.realClipboard = navigator.clipboard; delete Navigator.prototype.clipboard;"
    )
    tab.open(LINK).page.get_by_role("button", name="Share").click()
    tab.page.get_by_role("dialog").get_by_role("button", name="Copy").first.click()
    assert tab.page.evaluate("realClipboard.readText()") == f"{tab.url}/{LINK}"
