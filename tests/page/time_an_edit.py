"""Prints the time from Enter in a field to the new picture. Not a part of the suite; run it on a quiet machine:

pytest -s tests/page/time_an_edit.py
"""

from statistics import median

# The picture is on the screen when the frame after the one that drew it begins.
ONE_EDIT = """(value) => new Promise((done) => {
  const field = document.getElementById("step.1.length"), start = performance.now();
  new MutationObserver((_, observer) => {
    observer.disconnect();
    const answer = performance.getEntriesByType("resource").findLast(({ name }) => name.includes("/api/view"));
    const times = () => [answer.responseEnd - start, performance.now() - start];
    requestAnimationFrame(() => requestAnimationFrame(() => done(times())));
  }).observe(document.body, { attributeFilter: ["data-shown"] });
  field.value = value;
  field.dispatchEvent(new KeyboardEvent("keydown", { key: "Enter" }));
})"""


def test_time_an_edit(editor):
    editor.click('[id="group.step.1"]')
    editor.keyboard.press("Escape")
    times = []
    for n in range(1, 10):
        editor.wait_for_timeout(1500)  # as between a person's edits; software graphics are still busy with the last
        times.append(editor.evaluate(ONE_EDIT, str(58 + n / 4)))
    answers, pictures = zip(*times, strict=True)
    print(f"\nmedians of {len(answers)} edits: answer {median(answers):.0f} ms, picture {median(pictures):.0f} ms")
