"""From the scores of pairs of phrases to the graph's edges. Pairs are the rows of `candidate_pairs`."""

import numpy as np

from libc.math cimport expf

cdef enum:
    PRED = 1
    N = 5
    # Indices in EDGES
    AGENT = 1
    PATIENT = 2
    CONTENT = 5
    LABELS = 10
    # Connectives: how many classes there is room for, and how two predicates can stand to each other
    CLASSES = 16
    PLACES = 24

LINK_FEATURES = 2 * CLASSES * PLACES + 2 * CLASSES * CLASSES
cdef float CARRIED_SHARE = 0.75


def link_features(const int[::1] connectives, const int[::1] word_roles, const int[::1] word_clauses,
                  const int[::1] first, const int[::1] roles, const int[:, ::1] pairs):
    """Three feature numbers for each pair of predicates: the connective before each, with their distance
    in clauses and whether they open theirs, and both connectives together."""
    result = np.zeros((pairs.shape[0], 3), np.int32)
    cdef int[:, ::1] out = result
    cdef int[:, ::1] memory = np.zeros((2, first.shape[0]), np.int32)
    cdef int* kind = &memory[0, 0]
    cdef int* opens = &memory[1, 0]
    cdef Py_ssize_t p, q, e, i, before = -1
    cdef int place
    with nogil:
        for p in range(first.shape[0]):
            if roles[p] == PRED:
                opens[p] = before < 0 or word_clauses[before] != word_clauses[first[p]]
                for i in range(before + 1, first[p]):
                    if word_roles[i] == N and word_clauses[i] == word_clauses[first[p]]:
                        kind[p] = max(kind[p], connectives[i] % CLASSES)
                before = first[p]
        for e in range(pairs.shape[0]):
            p, q = pairs[e, 0], pairs[e, 1]
            place = (2 * min(abs(word_clauses[first[q]] - word_clauses[first[p]]), 2) + (q > p)) * 4 + 2 * opens[p] + opens[q]
            out[e, 0] = kind[p] * PLACES + place
            out[e, 1] = (CLASSES + kind[q]) * PLACES + place
            out[e, 2] = 2 * CLASSES * PLACES + (kind[p] * CLASSES + kind[q]) * 2 + (q > p)
    return result


def without_connectives():
    """For each feature number, the one that the same pair would have with no connective."""
    places = np.tile(np.arange(PLACES), CLASSES)
    return np.concatenate([places, CLASSES * PLACES + places, 2 * CLASSES * PLACES + np.arange(2 * CLASSES * CLASSES) % 2])


cdef void softmax(float* values, int n) noexcept nogil:
    cdef float top = values[0], total = 0
    cdef int i
    for i in range(n):
        top = max(top, values[i])
    for i in range(n):
        values[i] = expf(values[i] - top)
        total += values[i]
    for i in range(n):
        values[i] /= total


def choose_edges(float[:, ::1] logits, const int[:, ::1] pairs, const int[::1] roles, const int[::1] clauses,
                 const int[::1] controls, const int[:, ::1] features, const float[:, ::1] connectives,
                 float connective_weight, float least_argument, float least_link, float least_carried):
    """The columns of `Edges`. `controls` is not 0 for a verb such as 计划, whose agent is also its content's.

    `logits` is overwritten.
    """
    if connectives.shape[0] != LINK_FEATURES or connectives.shape[1] != 1 + LABELS - CONTENT or logits.shape[1] < LABELS:
        raise ValueError("the weights do not fit the edges' labels")
    cdef Py_ssize_t n = pairs.shape[0], e, f, k, low, high, best, count = 0
    table, probabilities = np.empty((4, n), np.int32), np.empty(n, np.float32)
    cdef int[:, ::1] out = table
    cdef float[::1] probability = probabilities
    # By predicate
    cdef float[:, ::1] sums = np.zeros((2, roles.shape[0]), np.float32)
    cdef int[:, ::1] found = np.empty((3, roles.shape[0]), np.int32)
    cdef float* rivals = &sums[0, 0]
    cdef float* agent_probability = &sums[1, 0]
    cdef int* has_agent = &found[0, 0]
    cdef int* agent = &found[1, 0]
    cdef int* controller = &found[2, 0]
    cdef int p, q, label, with_object = -1
    cdef float sure
    cdef bint kept, inferred
    with nogil:
        for k in range(roles.shape[0]):
            has_agent[k], agent[k], controller[k] = False, -1, -1
        for e in range(n):
            p, q, low, high = pairs[e, 0], pairs[e, 1], AGENT, CONTENT
            if roles[q] == PRED:
                low, high = CONTENT, LABELS
                for f in range(3):
                    logits[e, 0] += connective_weight * connectives[features[e, f], 0]
                    for k in range(CONTENT, LABELS):
                        logits[e, k] += connective_weight * connectives[features[e, f], 1 + k - CONTENT]
            softmax(&logits[e, 0], LABELS)
            best = low
            for k in range(low, high):
                if logits[e, k] > logits[e, best]:
                    best = k
            out[2, e], probability[e] = best, logits[e, best]
            if best == AGENT:
                rivals[p] += probability[e]
                has_agent[p] |= clauses[p] == clauses[q] and probability[e] >= least_argument
        for e in range(n):
            p, q, label, sure = pairs[e, 0], pairs[e, 1], out[2, e], probability[e]
            kept = sure >= (least_link if roles[q] == PRED else least_argument)
            inferred = label == AGENT and (clauses[p] != clauses[q] or not kept)
            if controller[p] >= 0 and not has_agent[p] and (inferred or agent[controller[p]] == q):
                # Who plans or hopes to do something is who would do it, though the gold seldom says so.
                kept = inferred = agent[controller[p]] == q
                label, sure = AGENT, max(sure, agent_probability[controller[p]])
            elif inferred:
                # The gold marks a shared subject only sometimes, so even the right one scores low. What makes it
                # sure is that the predicate has no agent in its own clause, and no other candidate comes close.
                kept = (kept or (q < p and sure >= least_carried)) and not has_agent[p]
                kept = kept and sure >= CARRIED_SHARE * rivals[p]
            if not kept:
                continue
            if label == AGENT and sure > agent_probability[p]:
                agent[p], agent_probability[p] = q, sure
            elif label == PATIENT and q > p:
                with_object = p  # 希望你来 is not about who hopes
            elif label == CONTENT and controls[p] and q > p and clauses[q] == clauses[p]:
                controller[q] = p if agent[p] >= 0 and with_object != p else -1
            out[0, count], out[1, count], out[2, count], out[3, count], probability[count] = p, q, label, inferred, sure
            count += 1
    return table[0, :count], table[1, :count], table[2, :count], probabilities[:count], table[3, :count] > 0
