/** What `form.script()` prints. It listens on the document, so it also serves forms that arrive later. */
export const BROWSER_SCRIPT = `
const rowsIn = (list) => [...list.querySelectorAll(':scope > [data-row]')];
const actionsOf = (row) => [...row.querySelectorAll('[data-row-action]')].filter((each) => each.closest('[data-row]') === row);
let added = 0;

function renumber(list) {
  rowsIn(list).forEach((row, at) => {
    row.ariaLabel = list.dataset.rows + ' ' + (at + 1);
    const position = actionsOf(row).find((each) => each.dataset.rowAction === 'position');
    if (position) position.control.value = at + 1;
  });
}

function showRemoval(box) {
  const row = box.closest('[data-row]');
  for (const control of row.querySelectorAll('input:not([type=hidden]), select, textarea')) {
    if (control === box || (control.disabled && !('removed' in control.dataset))) continue;
    control.disabled = control.toggleAttribute('data-removed', box.checked);
  }
}

function enhance() {
  for (const row of document.querySelectorAll('[data-row=spare]')) row.remove();
  for (const button of document.querySelectorAll('button[data-row-action]')) button.parentElement.hidden = false;
  for (const label of document.querySelectorAll('[data-row-action=position]')) label.style.display = 'none';
  document.querySelectorAll('[data-row-action=remove] :checked').forEach(showRemoval);
}

function onClick({ target }) {
  const button = target.closest('button[data-row-action]');
  if (!button) return;
  const list = button.closest('[data-rows]');
  if (button.dataset.rowAction === 'add') {
    const template = list.querySelector(':scope > template');
    const key = 'n' + Date.now().toString(36) + added++;
    template.insertAdjacentHTML('beforebegin', template.innerHTML.replaceAll(template.dataset.rowKey, key));
    enhance();
    rowsIn(list).at(-1).querySelector('input:not([type=hidden]), select, textarea')?.focus();
  } else {
    const [row, rows] = [button.closest('[data-row]'), rowsIn(list)];
    if (button.dataset.rowAction === 'up') rows[rows.indexOf(row) - 1]?.before(row);
    else rows[rows.indexOf(row) + 1]?.after(row);
    button.focus();
  }
  renumber(list);
}

function onInput({ target }) {
  if (target.closest('[data-row-action=remove]')) showRemoval(target);
  for (const control of target.form?.querySelectorAll('[data-same-as]') ?? []) {
    const other = control.form.elements[control.name.replace(/[^.]*$/, control.dataset.sameAs)];
    control.setCustomValidity(other && other.value !== control.value ? control.dataset.sameAsMessage : '');
  }
}

function onSubmit(event) {
  const question = event.submitter?.dataset.confirm ?? event.target.dataset.confirm;
  if (!question || confirm(question)) return;
  event.preventDefault();
  event.stopImmediatePropagation();
}

enhance();
if (!window.railkeepForms) {
  window.railkeepForms = true;
  document.addEventListener('click', onClick);
  document.addEventListener('input', onInput);
  document.addEventListener('submit', onSubmit, true);
  for (const name of ['turbo:render', 'turbo:frame-render', 'htmx:load']) document.addEventListener(name, enhance);
}
`;
