const BATCH_SIZE = 1000;

const isText = (value, length) => typeof value === 'string' && value.length <= length;

/** The rules of Railkeep's Item model, checked in the cheapest way there is. */
export function checkItems(items) {
  for (const { name, description, category, quantity, weight, active, addedAt } of items) {
    const hasText =
      isText(name, 100) && name.trim() !== '' && isText(category, 20) && isText(description, Infinity);
    const hasNumbers =
      Number.isInteger(quantity) && quantity >= 0 && quantity <= 1000 && Number.isFinite(weight);
    if (!hasText || !hasNumbers || typeof active !== 'boolean' || !(addedAt instanceof Date)) {
      throw new RangeError(`The item "${name}" is invalid.`);
    }
  }
}

/**
 * @template T
 * @param {T[]} items
 * @returns {Generator<T[]>}
 */
export function* inBatches(items) {
  for (let start = 0; start < items.length; start += BATCH_SIZE) yield items.slice(start, start + BATCH_SIZE);
}
