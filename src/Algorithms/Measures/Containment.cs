using Coterie.Algorithms.Collections;

namespace Coterie.Algorithms.Measures;

/// <summary>
/// Which sets of one family, the parts, lie in which sets of another, the wholes.
/// A part lies in the whole that has more than half of its members. If several overlapping ones do, it lies in that with the best F1.
/// </summary>
public sealed class Containment
{
    private readonly SetFamily _parts;
    private readonly SetFamily _wholes;
    private readonly int[] _wholeOf;
    private readonly int[] _shared;
    private readonly ItemsByGroup _partsOf;

    public Containment(SetFamily parts, SetFamily wholes)
    {
        _parts = parts;
        _wholes = wholes;
        _wholeOf = new int[parts.Sets.Count];
        _shared = new int[parts.Sets.Count];
        foreach ((int part, Overlap[] overlaps) in parts.OverlapsWith(wholes).Index())
        {
            (_wholeOf[part], _shared[part]) = FindWhole(parts.Sets[part], overlaps);
        }

        _partsOf = new(_wholeOf, groups: Nowhere + 1, first: 0, end: _wholeOf.Length);
    }

    /// <summary>Stands for the whole of a part that lies in none.</summary>
    private int Nowhere => _wholes.Sets.Count;

    /// <summary>In rising order.</summary>
    public ReadOnlySpan<int> PartsOf(int whole) => _partsOf[whole];

    /// <summary>How many members a part shares with the whole that it lies in.</summary>
    public int SharedBy(int part) => _shared[part];

    /// <summary>Whether several parts lie in the whole, and have more than half of its members between them.</summary>
    public bool IsDivided(int whole)
    {
        if (PartsOf(whole).Length < 2)
        {
            return false;
        }

        int[] members = _wholes.Sets[whole];
        return 2L * members.Count(vertex => IsInPartOf(whole, vertex)) > members.Length;
    }

    private bool IsInPartOf(int whole, int vertex)
    {
        foreach (int part in _parts.SetsOf(vertex).AsSpan())
        {
            if (_wholeOf[part] == whole)
            {
                return true;
            }
        }

        return false;
    }

    private (int Whole, int Shared) FindWhole(int[] part, Overlap[] overlaps)
    {
        (int Whole, int Shared) best = (Nowhere, 0);
        double bestF1 = 0;
        foreach ((int whole, int shared) in overlaps)
        {
            double f1 = 2.0 * shared / (part.Length + _wholes.Sets[whole].Length);
            if (2L * shared > part.Length && f1 > bestF1)
            {
                best = (whole, shared);
                bestF1 = f1;
            }
        }

        return best;
    }
}
