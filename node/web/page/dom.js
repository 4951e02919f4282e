// Elements are made from properties and text, never from markup, so a name cannot become code.

export const byId = id => document.getElementById(id);

export function element(tag, properties = {}, ...children) {
  const made = Object.assign(document.createElement(tag), properties);
  made.append(...children);
  return made;
}

export function setAttributes(target, attributes) {
  for (const [name, value] of Object.entries(attributes)) target.setAttribute(name, value);
  return target;
}

export const clamp = (x, low = 0, high = 1) => Math.min(Math.max(x, low), high);

/** Returns a function that has a task run at the next frame, however often it is called before then. */
export function oncePerFrame(task) {
  let due = false;
  return () => {
    if (due) return;
    due = true;
    requestAnimationFrame(() => {
      due = false;
      task();
    });
  };
}

/** The step that each arrow key stands for, as x right and y up. */
export const arrows = { ArrowLeft: [-1, 0], ArrowRight: [1, 0], ArrowUp: [0, 1], ArrowDown: [0, -1] };

/** Follows one pointer at a time, giving its place in the target's CSS pixels. */
export function onDrag(target, { start, move = start, end = () => {} }) {
  let held = null;
  const place = event => {
    const box = target.getBoundingClientRect();
    return { x: event.clientX - box.left, y: event.clientY - box.top };
  };
  target.addEventListener('pointerdown', event => {
    if (held !== null || event.button !== 0) return;
    held = event.pointerId;
    target.setPointerCapture(held);
    start(place(event));
  });
  target.addEventListener('pointermove', event => event.pointerId === held && move(place(event)));
  for (const type of ['pointerup', 'pointercancel', 'lostpointercapture']) {
    target.addEventListener(type, event => {
      if (event.pointerId !== held) return;
      held = null;
      end(type === 'pointerup');
    });
  }
}
