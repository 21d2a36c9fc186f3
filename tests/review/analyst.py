"""What a person does on the served page."""

from playwright.sync_api import expect


def press(page, *keys):
    """As a person does, who waits for one decision to show before taking the next."""
    for key in keys:
        expect(page.locator("body[aria-busy=true]")).to_have_count(0)
        page.keyboard.press(key)


def enter(page, text):
    page.keyboard.type(text)
    press(page, "Enter")


def on_show(page, company):
    expect(page.locator(".bar h1")).to_contain_text(company)
    expect(page.locator("#detail")).to_be_visible()


def begun(page, company):
    press(page, "Enter")
    on_show(page, company)
    return page


def click(page, name):
    expect(page.locator("body[aria-busy=true]")).to_have_count(0)
    page.get_by_role("button", name=name, exact=True).first.click()
