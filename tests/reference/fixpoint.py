"""The greatest fixpoint of a game, found locally."""

from collections import defaultdict, deque

from tests.reference.transitions import TooLarge


def defender_wins(start, challenges, budget):
    """True or False exactly, or None when `budget` positions do not settle it.

    `challenges(position)` gives an iterator of answers for each move of the attacker. The defender
    keeps to an answer until it is lost. When nothing is left to do, the answers kept are a bisimulation.
    """
    seen, lost = {start}, set()
    relying = defaultdict(list)
    unexplored = deque([start])
    complete = True
    while unexplored and start not in lost:
        if len(seen) > budget:
            return None
        position = unexplored.popleft()
        try:
            unanswered = [(position, answers) for answers in challenges(position)]
        except TooLarge:
            complete = False
            continue
        while unanswered:
            source, answers = unanswered.pop()
            if source in lost:
                continue
            answer = next((each for each in answers if each not in lost), None)
            if answer is None:
                lost.add(source)
                unanswered += relying.pop(source, [])
                continue
            relying[answer].append((source, answers))
            if answer not in seen:
                seen.add(answer)
                unexplored.append(answer)
    if start in lost:
        return False
    return True if complete else None
