namespace Coterie.Algorithms.Collections;

/// <summary>
/// Disjoint sets that remember when they were united.
/// The smaller goes under the larger and no path is shortened, so each call takes O(log n).
/// </summary>
internal sealed class UnionForest
{
    private readonly Node[] _nodes;

    public UnionForest(int items)
    {
        _nodes = new Node[items];
        Array.Fill(_nodes, new(-1, int.MaxValue));
        Sets = items;
    }

    public int Sets { get; private set; }

    public int Find(int item)
    {
        while (_nodes[item].Parent >= 0)
        {
            item = _nodes[item].Parent;
        }

        return item;
    }

    /// <summary>Returns the root of the united set.</summary>
    public int Unite(int first, int second)
    {
        int larger = Find(first);
        int smaller = Find(second);
        if (larger == smaller)
        {
            return larger;
        }

        if (_nodes[larger].Parent > _nodes[smaller].Parent)
        {
            (larger, smaller) = (smaller, larger);
        }

        _nodes[larger].Parent += _nodes[smaller].Parent;
        _nodes[smaller] = new(larger, Union: _nodes.Length - Sets);
        Sets--;
        return larger;
    }

    /// <summary>The union, counted from 0, that brought two different items together. The largest integer if none has.</summary>
    public int UnitedBy(int first, int second)
    {
        // Unions get later towards the root, so the item with the earlier one cannot be the common ancestor.
        int union = 0;
        while (first != second && union != int.MaxValue)
        {
            if (_nodes[first].Union >= _nodes[second].Union)
            {
                (first, second) = (second, first);
            }

            union = _nodes[first].Union;
            first = _nodes[first].Parent;
        }

        return union;
    }

    /// <param name="Parent">For a root, minus the size of its set.</param>
    /// <param name="Union">The union that gave the node its parent.</param>
    private record struct Node(int Parent, int Union);
}
