using Coterie.Algorithms.Collections;

namespace Coterie.Algorithms.Local;

/// <summary>The edges among the vertices of a <see cref="VertexIndex"/>, by slot, kept up as the index grows.</summary>
internal sealed class InducedGraph
{
    // A binary search costs about this many steps of a scan.
    private const int StepsPerSearch = 16;

    private readonly SlotLists _lists = new();

    /// <summary>How many slots have been taken in.</summary>
    public int Count => _lists.Count;

    public ReadOnlySpan<int> this[int slot] => _lists[slot];

    public void Clear() => _lists.Clear();

    /// <summary>Takes in the new slots, whose rows must be loaded. False if the effort ran out first.</summary>
    public bool CatchUp(VertexIndex slots, Search search)
    {
        for (int slot = Count; slot < slots.Count; slot++)
        {
            if (search.Effort.Exhausted)
            {
                return false;
            }

            _lists.Extend(slot + 1);
            ReadOnlySpan<int> row = search.Graph.Neighbours(slots[slot]);
            if (row.Length / StepsPerSearch > slot)
            {
                // A hub beside a small set: look for the set in its row rather than reading all of the row.
                search.Effort.Spend((long)StepsPerSearch * slot);
                LinkBySearching(slots, slot, row);
            }
            else
            {
                search.Effort.Spend(row.Length);
                LinkByScanning(slots, slot, row);
            }
        }

        return true;
    }

    private void LinkBySearching(VertexIndex slots, int slot, ReadOnlySpan<int> row)
    {
        for (int earlier = 0; earlier < slot; earlier++)
        {
            if (row.BinarySearch(slots[earlier]) >= 0)
            {
                Link(slot, earlier);
            }
        }
    }

    private void LinkByScanning(VertexIndex slots, int slot, ReadOnlySpan<int> row)
    {
        foreach (int vertex in row)
        {
            int other = slots.Find(vertex);
            if ((uint)other < (uint)slot)
            {
                Link(slot, other);
            }
        }
    }

    private void Link(int slot, int other)
    {
        _lists.Add(slot, other);
        _lists.Add(other, slot);
    }
}
