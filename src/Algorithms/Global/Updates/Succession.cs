using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;

namespace Coterie.Algorithms.Global.Updates;

/// <summary>
/// Passes ids on from earlier communities to today's. An earlier one lives on in the community that has most of its members,
/// if those are half of either. Of several that live on in one, that with the most members there gives its id, and the others have merged.
/// A community without an id gets a new one: it has split off if most of its members come from one earlier community, and otherwise it is born.
/// </summary>
internal sealed class Succession
{
    private const int None = EarlierResult.None;

    private readonly List<int> _born = [];
    private readonly List<int> _ended = [];
    private readonly List<(int Id, int Into)> _merged = [];
    private readonly List<(int Id, int From)> _split = [];

    /// <param name="communities">For each vertex, its community's place in today's list.</param>
    public Succession(EarlierResult earlier, int[] communities, int count)
    {
        (int[] oldIds, int[] oldSizes, int[] sizes) = (earlier.Ids, earlier.Sizes, new int[count]);
        (Share[] heirs, Share[] sources, Share[] donors) = (NoShares(oldIds.Length), NoShares(count), NoShares(count));
        foreach ((long pair, int members) in CountShared(earlier.Communities, communities, sizes))
        {
            (int before, int now) = ((int)(pair >> 32), (int)pair);
            (heirs[before], sources[now]) = (heirs[before].Or(new(now, members)), sources[now].Or(new(before, members)));
        }

        bool LivesOn(int before) => heirs[before] is { Members: > 0 } heir && 2L * heir.Members >= Math.Min(oldSizes[before], sizes[heir.Community]);
        foreach (int before in Enumerable.Range(0, oldIds.Length).Where(LivesOn))
        {
            donors[heirs[before].Community] = donors[heirs[before].Community].Or(new(before, heirs[before].Members));
        }

        (Ids, NextId) = (new int[count], earlier.NextId);
        for (int now = 0; now < count; now++)
        {
            Ids[now] = donors[now].Community != None ? oldIds[donors[now].Community] : checked(NextId++);
            if (donors[now].Community == None && 2L * sources[now].Members > sizes[now])
            {
                _split.Add((Ids[now], oldIds[sources[now].Community]));
            }
            else if (donors[now].Community == None)
            {
                _born.Add(Ids[now]);
            }
        }

        for (int before = 0; before < oldIds.Length; before++)
        {
            if (!LivesOn(before))
            {
                _ended.Add(oldIds[before]);
            }
            else if (donors[heirs[before].Community].Community != before)
            {
                _merged.Add((oldIds[before], Ids[heirs[before].Community]));
            }
        }
    }

    public IReadOnlyList<int> Born => _born;

    public IReadOnlyList<int> Ended => _ended;

    public IReadOnlyList<(int Id, int Into)> Merged => _merged;

    public IReadOnlyList<(int Id, int From)> Split => _split;

    /// <summary>In the order of today's list.</summary>
    public int[] Ids { get; }

    public int NextId { get; }

    private static Share[] NoShares(int count) => [.. Enumerable.Repeat(new Share(None, 0), count)];

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static Dictionary<long, int> CountShared(int[] before, int[] now, int[] sizes)
    {
        // Nearly all members of a community come from where its first does, and counting those needs no table.
        (Share[] usual, Dictionary<long, int> shared) = (NoShares(sizes.Length), []);
        for (int vertex = 0; vertex < now.Length; vertex++)
        {
            sizes[now[vertex]]++;
            ref Share share = ref usual[now[vertex]];
            if (share.Community == before[vertex] || share.Community == None)
            {
                share = new(before[vertex], before[vertex] == None ? 0 : share.Members + 1);
            }
            else if (before[vertex] != None)
            {
                CollectionsMarshal.GetValueRefOrAddDefault(shared, ((long)before[vertex] << 32) + now[vertex], out _)++;
            }
        }

        foreach ((int community, Share share) in usual.Index().Where(entry => entry.Item.Community != None))
        {
            shared[((long)share.Community << 32) + community] = share.Members;
        }

        return shared;
    }

    private readonly record struct Share(int Community, int Members)
    {
        /// <summary>The one with more members, or that of the larger community.</summary>
        public Share Or(Share other) => other.Members > Members || (other.Members == Members && other.Community < Community) ? other : this;
    }
}
