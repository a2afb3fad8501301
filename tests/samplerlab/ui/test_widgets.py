"""Streamlit's widgets, and the changes that they pass on."""


def box(app, label):
    return next(box for box in (*app.text_input, *app.text_area) if box.label == label)


def button(app, words):
    return next(button for button in app.button if words in button.label)


def test_a_mistake_is_mended_by_its_button_and_reset_goes_back_to_the_example(visit, drawn):
    visit.open("accept_reject", {"example": "normal-cauchy"})
    app = drawn()
    assert button(app, "Reset").disabled
    box(app, "Target f").set_value("exp(-x^2/2").run()
    assert app.error[0].value.startswith("**Target f:** ")
    assert box(app, "Target f").value == "exp(-x^2/2"
    button(app, "Use exp").click().run()
    assert (len(app.error), box(app, "Target f").value) == (0, "exp(-x^2/2)")
    button(app, "New draw").click().run()
    assert visit.desk.link["seed"] == box(app, "Seed").value == "2"
    button(app, "Reset").click().run()
    assert visit.desk.link == {"example": "normal-cauchy"}


def test_a_box_that_a_slider_rewrote_is_replaced_so_its_old_text_cannot_return(visit, drawn):
    visit.open("accept_reject", {"example": "beta24-box"})
    app = drawn()
    before = {label: box(app, label).key for label in ("Target f", "Proposal g")}
    visit.change({"target.a": "3"}, tuning=True)
    assert box(app.run(), "Target f").value == "Beta(3, 4)"
    assert [box(app, label).key == key for label, key in before.items()] == [False, True]


def test_a_long_paste_stays_out_of_the_link(visit, drawn):
    visit.open("bootstrap", {"data": "1 2"})
    app, numbers = drawn(), "\n".join(map(str, range(1000)))
    box(app, "Data").set_value(numbers).run()
    assert any("Read 1,000 numbers" in caption.value for caption in app.caption)
    assert (visit.desk.link["data"], box(app, "Data").value) == ("", numbers)


def test_a_choice_makes_its_further_changes(visit, drawn):
    visit.open("uniform_generators", {"example": "minstd"})
    app = drawn()
    next(box for box in app.selectbox if box.label == "Generator").set_value("randu").run()
    assert box(app, "Multiplier a").value == "65539"
