using Coterie.Algorithms.Collections;
using Coterie.Algorithms.Global.Levels;
using Coterie.Algorithms.Global.Optimisation;

namespace Coterie.Algorithms.Global.Updates;

/// <summary>
/// Finds the vertices that have changed since an earlier result, and chooses the communities to refine. A vertex is dirty if it has
/// changed since its community was last refined, in this update or an earlier one.
/// </summary>
internal sealed class GraphChanges
{
    // A community is refined once this share of its members is dirty.
    private const double MostDirtyShare = 0.2;

    // A thorough update also refines the next dirtiest communities, up to this share of all vertices.
    private const double ThoroughShare = 1.0 / 32;

    private readonly EarlierResult _earlier;
    private readonly ulong[] _changed;
    private readonly ulong[] _dirty;
    private readonly int[] _dirtyMembers;

    /// <param name="fingerprints">Gets the flag <see cref="Fingerprints.Dirty"/> for the dirty vertices that are not refined now.</param>
    public GraphChanges(EarlierResult earlier, Fingerprints fingerprints, LevelGraph graph, bool isThorough)
    {
        _earlier = earlier;
        _changed = new ulong[VertexSets.WordsFor(graph.VertexCount)];
        _dirty = new ulong[_changed.Length];
        _dirtyMembers = new int[earlier.Ids.Length];
        Compare(fingerprints.InEarlierNumbers);
        ChangedVertices = Bits.Count(_changed);

        long extraVertices = isThorough ? (long)(ThoroughShare * graph.VertexCount) : 0;
        ulong[] refined = MembersOf(ChooseCommunitiesToRefine(graph.IsSmall ? long.MaxValue : extraVertices));
        Bits.Subtract(_dirty, refined, _dirty);
        foreach (int vertex in Bits.Members(_dirty))
        {
            fingerprints.Current[vertex] |= Fingerprints.Dirty;
        }

        ulong[] unstable = [.. _changed];
        VertexSets.Unite(unstable, refined);
        Focus = new(unstable, refined, isThorough);
    }

    /// <summary>How many vertices are new, or have other edges than they had.</summary>
    public int ChangedVertices { get; }

    public Focus Focus { get; }

    private void Compare(ushort[] now)
    {
        int[] communities = _earlier.Communities;
        int[]? numbers = _earlier.Numbers;
        ushort[]? before = _earlier.Fingerprints;
        for (int vertex = 0; vertex < communities.Length; vertex++)
        {
            int community = communities[vertex];
            ushort? earlier = community == EarlierResult.None ? null : before?[numbers?[vertex] ?? vertex];
            if (earlier == now[vertex])
            {
                continue;
            }

            _dirty.AsSpan().Include(vertex);
            if (earlier != (now[vertex] | Fingerprints.Dirty))
            {
                _changed.AsSpan().Include(vertex);
            }

            if (community != EarlierResult.None)
            {
                _dirtyMembers[community]++;
            }
        }
    }

    /// <param name="budget">Up to this many vertices in all, communities are refined even though few of their members are dirty.</param>
    private bool[] ChooseCommunitiesToRefine(long budget)
    {
        int[] sizes = _earlier.Sizes;
        bool[] isChosen = new bool[sizes.Length];
        IEnumerable<int> dirtyCommunities = Enumerable.Range(0, sizes.Length).Where(community => _dirtyMembers[community] > 0);
        foreach (int community in dirtyCommunities.OrderByDescending(DirtyShare))
        {
            if (DirtyShare(community) >= MostDirtyShare || sizes[community] <= budget)
            {
                isChosen[community] = true;
                budget -= sizes[community];
            }
        }

        return isChosen;

        double DirtyShare(int community) => (double)_dirtyMembers[community] / sizes[community];
    }

    /// <summary>The members of the chosen communities, and the vertices that had no community.</summary>
    private ulong[] MembersOf(bool[] isChosen)
    {
        int[] communities = _earlier.Communities;
        ulong[] members = new ulong[_changed.Length];
        for (int vertex = 0; vertex < communities.Length; vertex++)
        {
            if (communities[vertex] == EarlierResult.None || isChosen[communities[vertex]])
            {
                members.AsSpan().Include(vertex);
            }
        }

        return members;
    }
}
