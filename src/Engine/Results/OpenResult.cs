using Coterie.Algorithms.Collections;
using Coterie.Algorithms.Describing;
using Coterie.Algorithms.Global.Results;
using Coterie.Engine.Jobs.Records;
using Coterie.Engine.Names;

namespace Coterie.Engine.Results;

/// <summary>The part of a result that some options ask for, a page at a time.</summary>
internal sealed class OpenResult(
    JobRecord job,
    Grouping grouping,
    int level,
    Func<CommunityList> listCommunities,
    Descriptions? descriptions,
    NameIndex names,
    int? vertex,
    ResultOptions options,
    int namesPerPage)
{
    private int MostMembers => options.Members ? options.MaxMembers ?? int.MaxValue : 0;

    public JobSummary Summarize()
    {
        LevelSummary[] levels =
        [
            .. from figures in grouping.Figures
               let modularity = figures.Modularity(job.Result!.Resolution)
               select new LevelSummary((int)figures.Communities, double.IsFinite(modularity) ? modularity : null),
        ];
        double seconds = Math.Round((job.Finished - job.Started)!.Value.TotalSeconds, 3);
        return new(job.Spec!.Method, job.Spec.Lease.Version, levels[level].Modularity, seconds, level, levels, job.Result!.Details);
    }

    /// <summary>
    /// A page starts at a community, in the upper half of the number, and at a position among its members and its
    /// central members.
    /// </summary>
    public async Task<Page<Community>> ReadCommunitiesAsync(long start)
    {
        CommunityList list = listCommunities();
        int[]? chosen = vertex is { } only ? list.CommunitiesOf(only) : null;
        int count = Math.Min(chosen?.Length ?? list.Count, options.MaxCommunities ?? int.MaxValue);
        int place = (int)Math.Clamp(start >> 32, 0, count);
        int position = Math.Max(0, (int)start);
        List<Func<string[], Community>> pieces = [];
        List<int> mentioned = [];
        for (int keys = 0; place < count && mentioned.Count + pieces.Count + keys < namesPerPage;)
        {
            int community = chosen?[place] ?? place;
            int end = (int)Math.Min(int.MaxValue, (long)position + namesPerPage - mentioned.Count);
            int members = Math.Min(list[community].Length, MostMembers);
            int central = Math.Min(descriptions?.CentralOf(community).Length ?? 0, options.MaxMembers ?? int.MaxValue);
            pieces.Add(Piece(list, community, Part(members), Part(central), mentioned));
            keys += descriptions?.CountKeys(community) ?? 0;
            if (end < Math.Max(members, central))
            {
                position = end;
            }
            else
            {
                place++;
                position = 0;
            }

            Range Part(int shown) => Math.Min(position, shown)..Math.Min(end, shown);
        }

        string[] named = await names.GetAsync([.. mentioned]);
        return new([.. pieces.Select(piece => piece(named))], place < count ? ((long)place << 32) + position : null);
    }

    public Page<DendrogramJoin> ReadDendrogram(long start)
    {
        IReadOnlyList<Join> joins = (grouping as Dendrogram)?.Joins ?? throw new CoterieException(
            ErrorCodes.InvalidOption, $"The method {job.Spec!.Method} makes no dendrogram; girvan-newman and greedy-modularity do.");
        int first = (int)Math.Clamp(start, 0, joins.Count);
        int end = (int)Math.Min(joins.Count, (long)first + namesPerPage);
        return new([.. joins.Take(first..end).Select(join => new DendrogramJoin(join.First, join.Second))], end < joins.Count ? end : null);
    }

    public async Task<Page<string>> ReadUnassignedAsync(long start)
    {
        int[] all = listCommunities().Unassigned;
        if (vertex is { } only)
        {
            all = Array.BinarySearch(all, only) >= 0 ? [only] : [];
        }

        int count = Math.Min(all.Length, MostMembers);
        int first = (int)Math.Clamp(start, 0, count);
        int end = (int)Math.Min(count, (long)first + namesPerPage);
        return new(await names.GetAsync(all[first..end]), end < count ? end : null);
    }

    /// <summary>Adds the vertices whose names a piece of a community needs, and returns how to make it from all the names.</summary>
    private Func<string[], Community> Piece(CommunityList list, int place, Range members, Range central, List<int> mentioned)
    {
        Range listed = Mention(list[place][members]);
        Community plain = new(list.IdOf(place), list[place].Length, null)
        {
            Strengths = options.Members && list.Strengths(place) is { IsEmpty: false } strengths ? strengths[members].ToArray() : null,
            Probability = list.Probability(place),
        };
        ReadOnlySpan<int> ranked = descriptions is null ? [] : descriptions.CentralOf(place);
        Range shown = Mention(ranked[central]);
        Range naming = Mention(ranked[..Math.Min(ranked.Length, Descriptions.NamedMembers)]);
        return named => plain with
        {
            Members = options.Members ? named[listed] : null,
            Name = descriptions?.NameOf(place, named.AsSpan(naming)),
            Central = descriptions is null ? null : named[shown],
            Centralities = descriptions?.ScoresOf(place)[central].ToArray(),
            Keys = descriptions?.KeysOf(place),
        };

        Range Mention(ReadOnlySpan<int> vertices)
        {
            mentioned.AddRange(vertices);
            return (mentioned.Count - vertices.Length)..mentioned.Count;
        }
    }
}
