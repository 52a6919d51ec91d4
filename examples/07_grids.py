from collections import deque

from lectrace import graph, make_graph, note, text

MAZE = ["S.#.", "..#.", "#..G"]


def main():
    text("# Grids")

    text("## The shortest way through a maze")
    text("A maze is a graph. Each free square is a vertex, joined to the free squares beside it.")
    draw(MAZE)  # @stepover @hide
    text("Breadth-first search visits the squares in order of their distance from the start.")
    steps = search(MAZE)
    text(f"The goal is {steps} steps away.")

    text("## Edit distance")
    text("How many letters must be added, removed or replaced to turn one word into another?")
    text("Cell `[i][j]` holds the answer for the first `i` letters of one and `j` of the other.")
    note("The blue cells are those that the line reads. Ask which of them wins.")
    edits = distance("flaw", "lawn")
    text(f"It takes {edits} edits to turn *flaw* into *lawn*.")


def search(maze):
    steps = [[None] * 4 for _ in maze]  # @view steps heat
    steps[0][0] = 0
    queue = deque([(0, 0)])
    while queue:
        r, c = queue.popleft()
        for nr, nc in [(r, c + 1), (r + 1, c), (r, c - 1), (r - 1, c)]:
            if 0 <= nr < 3 and 0 <= nc < 4 and maze[nr][nc] != "#" and steps[nr][nc] is None:
                steps[nr][nc] = steps[r][c] + 1
                queue.append((nr, nc))
    return steps[2][3]


def distance(s, t):
    table = [[i + j if i * j == 0 else None for j in range(len(t) + 1)] for i in range(len(s) + 1)]
    for i in range(1, len(s) + 1):
        for j in range(1, len(t) + 1):
            if s[i - 1] == t[j - 1]:
                table[i][j] = table[i - 1][j - 1]
            else:
                table[i][j] = 1 + min(table[i - 1][j], table[i][j - 1], table[i - 1][j - 1])
    return table[-1][-1]


def draw(maze):
    free = {(r, c): square for r, row in enumerate(maze) for c, square in enumerate(row) if square != "#"}
    nodes = [{"id": str(at), "label": free[at].strip("."), "x": 70 * at[1], "y": 70 * at[0]} for at in free]
    pairs = [((r, c), other) for r, c in free for other in [(r, c + 1), (r + 1, c)] if other in free]
    edges = [{"source": str(a), "target": str(b)} for a, b in pairs]
    lines = {"selector": "edge", "style": {"target-arrow-shape": "none"}}
    graph(make_graph(nodes, edges, stylesheet=[lines], width=320, height=220))


if __name__ == "__main__":
    main()
