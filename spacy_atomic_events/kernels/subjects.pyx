"""The rule for left-out subjects: see events/rules/mending.py."""

import numpy as np

cdef float CARRIED_SHARE = 0.75


def carry_subjects(const int[:, ::1] pairs, const int[::1] labels, const float[::1] scores,
                   const unsigned char[::1] is_predicate, const int[::1] clauses, const int[::1] controls,
                   int AGENT, int PATIENT, int CONTENT, float least_argument, float least_link, float least_carried):
    """The columns of `Edges`. `controls` is not 0 for a verb such as 计划, whose agent is also its content's."""
    cdef Py_ssize_t n = pairs.shape[0], e, count = 0
    table, probabilities = np.empty((4, n), np.int32), np.empty(n, np.float32)
    cdef int[:, ::1] out = table
    cdef float[::1] probability = probabilities
    # By predicate
    cdef float[::1] rivals = np.zeros(clauses.shape[0], np.float32)
    cdef float[::1] agent_probability = np.zeros(clauses.shape[0], np.float32)
    cdef int[::1] has_agent = np.zeros(clauses.shape[0], np.int32)
    cdef int[::1] agent = np.full(clauses.shape[0], -1, np.int32)
    cdef int[::1] controller = np.full(clauses.shape[0], -1, np.int32)
    cdef int p, q, label, with_object = -1
    cdef float sure
    cdef bint kept, inferred
    with nogil:
        for e in range(n):
            p, q = pairs[e, 0], pairs[e, 1]
            if labels[e] == AGENT:
                rivals[p] += scores[e]
                has_agent[p] |= clauses[p] == clauses[q] and scores[e] >= least_argument
        for e in range(n):
            p, q, label, sure = pairs[e, 0], pairs[e, 1], labels[e], scores[e]
            kept = sure >= (least_link if is_predicate[q] else least_argument)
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
