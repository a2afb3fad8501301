"""The controls of a two-dimensional target."""


def test_a_slider_a_fix_and_the_menu_each_change_the_link(visitor):
    tab = visitor("gibbs?example=gibbs-normal&start=-1,-1")
    tab.repainted(lambda: tab.type("Target rho, exact value", "0.99"))
    assert tab.link["target"] == "Normal(rho=0.99)"
    tab.repainted(tab.button("Run 8,000 sweeps").click)
    assert tab.link["n"] == "8000"

    # The old start is outside the posterior's support, so choosing it has to clear the start.
    tab.page.get_by_role("button", name="Choose").click()
    tab.repainted(tab.page.get_by_role("menuitem", name="Mean and variance").click)
    assert tab.link["target"].startswith("Posterior(4.2, 5.9")
    assert "Inverse-gamma(shape 6, scale " in tab.page.get_by_test_id("narration").inner_text()
