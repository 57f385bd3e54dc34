export function newItems(count) {
  return Array.from({ length: count }, (_, index) => ({
    name: `New item ${index}`,
    description: `What there is to say about new item number ${index}`,
    category: `category ${index % 20}`,
    quantity: index % 1000,
    weight: index / 4,
    active: index % 2 === 0,
    addedAt: new Date(Date.UTC(2024, 0, 1, 0, 0, index)),
  }));
}

export function plainItem({ id, name, description, category, quantity, weight, active, addedAt }) {
  return { id, name, description, category, quantity, weight, active, addedAt };
}
