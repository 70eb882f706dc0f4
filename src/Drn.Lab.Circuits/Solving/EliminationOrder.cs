namespace Drn.Lab.Circuits.Solving;

/// <summary>Chooses the order in which unknowns are eliminated, and finds the couplings that this creates.</summary>
internal static class EliminationOrder
{
    /// <summary>Fewest neighbours first, which keeps the factor sparse; the unknowns marked late come after all others.</summary>
    /// <returns>Each unknown in turn, with its neighbours at the moment it is eliminated.</returns>
    public static List<(int Unknown, int[] Neighbours)> Find(bool[] late, IEnumerable<(int, int)> couplings)
    {
        HashSet<int>[] neighbours = [.. late.Select(_ => new HashSet<int>())];
        foreach ((int first, int second) in couplings)
        {
            neighbours[first].Add(second);
            neighbours[second].Add(first);
        }

        (bool, int, int Unknown) Rank(int unknown) => (late[unknown], neighbours[unknown].Count, unknown);

        SortedSet<(bool, int, int Unknown)> waiting = [.. Enumerable.Range(0, late.Length).Select(Rank)];
        List<(int, int[])> order = [];
        while (waiting.Count > 0)
        {
            int next = waiting.Min.Unknown;
            waiting.Remove(waiting.Min);
            int[] around = [.. neighbours[next]];
            foreach (int other in around)
            {
                waiting.Remove(Rank(other));
                neighbours[other].UnionWith(around);
                neighbours[other].Remove(other);
                neighbours[other].Remove(next);
                waiting.Add(Rank(other));
            }

            order.Add((next, around));
        }

        return order;
    }
}
