// A set of pointers, by open addressing.
#include "runtime.h"

enum { FIRST_SET_CAPACITY = 64 };

// Returns the slot that holds the member, or else the empty one where it belongs. At most half are in use.
static size_t find_slot(const Set *set, const void *member) {
    size_t mask = set->capacity - 1;
    size_t slot = ((uintptr_t)member * UINT64_C(0x9E3779B97F4A7C15) >> 32) & mask;
    while (set->slots[slot] && set->slots[slot] != member) slot = (slot + 1) & mask;
    return slot;
}

// The members follow the slots in the order of their arrival.
static void **arrivals(const Set *set) { return set->slots + set->capacity; }

static void insert_at(Set *set, size_t slot, void *member) { set->slots[slot] = arrivals(set)[set->count++] = member; }

static void enlarge(Set *set) {
    Set larger = {.capacity = set->capacity ? 2 * set->capacity : FIRST_SET_CAPACITY};
    larger.slots = toyrt_allocate((larger.capacity + larger.capacity / 2) * sizeof(void *), true);
    larger.slots[0] = NULL;
    for (size_t i = 0; i < set->count; i++) insert_at(&larger, find_slot(&larger, arrivals(set)[i]), arrivals(set)[i]);
    *set = larger;
}

// Returns false if it was a member already.
bool toyrt_set_add(Set *set, void *member) {
    if (2 * set->count == set->capacity) enlarge(set);
    size_t slot = find_slot(set, member);
    if (set->slots[slot]) return false;
    insert_at(set, slot, member);
    return true;
}

// No search passes over the slot of the newest member, so it can just be emptied.
void toyrt_set_remove_newest(Set *set) {
    void **newest = &arrivals(set)[--set->count];
    set->slots[find_slot(set, *newest)] = NULL;
    *newest = NULL;
}
