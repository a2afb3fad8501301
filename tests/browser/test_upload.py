"""Uploading a file, as one visitor among others."""

from playwright.sync_api import expect

FILE = "Trial 7\r\n\r\nGröße;Alter\r\n1,5;30\r\nNA;41\r\n2,5;52\r\n1.234,5;63\r\n".encode("utf-16")


def test_an_upload_is_read_reported_and_kept_private(visitor):
    tab = visitor("bootstrap?source=upload")
    page = tab.page
    upload = {"name": "trial.csv", "mimeType": "text/csv", "buffer": FILE}
    page.locator("input[type=file]").set_input_files(upload)
    expect(page.get_by_text("2 columns hold numbers")).to_be_visible()
    page.get_by_role("combobox", name="Column").click()
    page.get_by_role("option", name="Größe").click()
    expect(page.get_by_text("They run from 1.5 to 1234.5")).to_contain_text("missing (line 5)")
    expect(tab.player).to_contain_text("412.833")
    tab.settle()

    tab.button("share Share").or_(tab.button("Share")).click()
    expect(page.get_by_text("A link does not carry an uploaded file")).to_be_visible()
    other = visitor(page.url.rpartition("/")[2])
    expect(other.page.get_by_text("A link carries no file")).to_be_visible()
    expect(other.player).to_have_count(0)
