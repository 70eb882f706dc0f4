namespace Drn.Lab.Circuits.Analysis;

/// <summary>Which nodes are joined so far (union–find).</summary>
internal sealed class NodeGroups(int nodes)
{
    private readonly int[] _parent = [.. Enumerable.Range(0, nodes)];

    /// <summary>The lowest node of the group, so ground's group is ground.</summary>
    public int Of(int node)
    {
        while (_parent[node] != node)
        {
            node = _parent[node] = _parent[_parent[node]];
        }

        return node;
    }

    /// <returns>False if they were joined already.</returns>
    public bool Join(int first, int second)
    {
        (first, second) = (Of(first), Of(second));
        _parent[Math.Max(first, second)] = Math.Min(first, second);
        return first != second;
    }
}
