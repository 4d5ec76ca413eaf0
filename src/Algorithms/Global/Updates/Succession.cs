using System.Runtime.InteropServices;

namespace Coterie.Algorithms.Global.Updates;

/// <summary>
/// Passes ids on from the earlier communities to the current ones.
/// <para>An earlier community lives on in the current one that has most of its members, if those are at least half of either.
/// Of several that live on in one, that with the most members there gives its id, and the others have merged.</para>
/// <para>A community without an id gets a new one. It has split off if most of its members come from one earlier community,
/// and otherwise it is born.</para>
/// </summary>
public sealed class Succession
{
    private const int None = EarlierResult.None;

    private readonly List<int> _born = [];
    private readonly List<int> _ended = [];
    private readonly List<(int Id, int Into)> _merged = [];
    private readonly List<(int Id, int From)> _split = [];

    /// <param name="communities">For each vertex, its community's place in the current list, or <see cref="None"/>.</param>
    public Succession(EarlierResult earlier, int[] communities, int count)
    {
        int[] earlierIds = earlier.Ids;
        int[] earlierSizes = earlier.Sizes;
        int[] sizes = new int[count];

        // Where most of each earlier community has gone, and where most of each current one comes from.
        Overlap[] destinations = NoOverlaps(earlierIds.Length);
        Overlap[] sources = NoOverlaps(count);
        foreach ((long pair, int members) in CountOverlaps(earlier.Communities, communities, sizes))
        {
            (int before, int now) = Unpack(pair);
            destinations[before] = Overlap.Larger(destinations[before], new(now, members));
            sources[now] = Overlap.Larger(sources[now], new(before, members));
        }

        // The earlier community whose id each current one takes.
        Overlap[] predecessors = NoOverlaps(count);
        foreach (int before in Enumerable.Range(0, earlierIds.Length).Where(LivesOn))
        {
            (int now, int members) = destinations[before];
            predecessors[now] = Overlap.Larger(predecessors[now], new(before, members));
        }

        Ids = new int[count];
        NextId = earlier.NextId;
        for (int now = 0; now < count; now++)
        {
            int predecessor = predecessors[now].Community;
            Ids[now] = predecessor == None ? GiveNewId(sources[now], sizes[now], earlierIds) : earlierIds[predecessor];
        }

        for (int before = 0; before < earlierIds.Length; before++)
        {
            int now = destinations[before].Community;
            if (!LivesOn(before))
            {
                _ended.Add(earlierIds[before]);
            }
            else if (predecessors[now].Community != before)
            {
                _merged.Add((earlierIds[before], Ids[now]));
            }
        }

        bool LivesOn(int before)
        {
            (int now, int members) = destinations[before];
            return members > 0 && 2L * members >= Math.Min(earlierSizes[before], sizes[now]);
        }
    }

    public IReadOnlyList<int> Born => _born;

    public IReadOnlyList<int> Ended => _ended;

    public IReadOnlyList<(int Id, int Into)> Merged => _merged;

    public IReadOnlyList<(int Id, int From)> Split => _split;

    /// <summary>In the order of the current list.</summary>
    public int[] Ids { get; }

    public int NextId { get; private set; }

    private static Overlap[] NoOverlaps(int count) => [.. Enumerable.Repeat(new Overlap(None, 0), count)];

    private static long Pack(int before, int now) => ((long)before << 32) + now;

    private static (int Before, int Now) Unpack(long pair) => ((int)(pair >> 32), (int)pair);

    /// <summary>Counts the members of each pair of an earlier and a current community, and fills in the current sizes.</summary>
    private static Dictionary<long, int> CountOverlaps(int[] before, int[] now, int[] sizes)
    {
        // Nearly all members of a community come from where its first member does, and counting those needs no dictionary.
        Overlap[] withFirstSource = NoOverlaps(sizes.Length);
        Dictionary<long, int> overlaps = [];
        for (int vertex = 0; vertex < now.Length; vertex++)
        {
            if (now[vertex] == None)
            {
                continue;
            }

            sizes[now[vertex]]++;
            if (before[vertex] == None)
            {
                continue;
            }

            ref Overlap overlap = ref withFirstSource[now[vertex]];
            if (overlap.Community == before[vertex] || overlap.Community == None)
            {
                overlap = new(before[vertex], overlap.Members + 1);
            }
            else
            {
                CollectionsMarshal.GetValueRefOrAddDefault(overlaps, Pack(before[vertex], now[vertex]), out _)++;
            }
        }

        foreach ((int community, Overlap overlap) in withFirstSource.Index().Where(entry => entry.Item.Community != None))
        {
            overlaps[Pack(overlap.Community, community)] = overlap.Members;
        }

        return overlaps;
    }

    private int GiveNewId(Overlap source, int size, int[] earlierIds)
    {
        int id = NextId;
        NextId = checked(id + 1);
        if (2L * source.Members > size)
        {
            _split.Add((id, earlierIds[source.Community]));
        }
        else
        {
            _born.Add(id);
        }

        return id;
    }

    /// <summary>How many members one community has in common with this other one.</summary>
    private readonly record struct Overlap(int Community, int Members)
    {
        /// <summary>A tie goes to the community that comes first in its list, which is the larger.</summary>
        public static Overlap Larger(Overlap one, Overlap other) =>
            other.Members > one.Members || (other.Members == one.Members && other.Community < one.Community) ? other : one;
    }
}
