using Coterie.Algorithms.Describing;
using Coterie.Algorithms.Global.Results;

namespace Coterie.Engine.Results;

/// <summary>All that a result says about the communities of one level. The list may be limited to a side.</summary>
internal sealed record LevelContent(CommunityList List, CommunityFigures Figures, Descriptions? Descriptions);

/// <summary>One page of a level's communities. It is filled with vertices first, so that all their names can be read at once.</summary>
/// <param name="level">What its communities say that their level is.</param>
internal sealed class CommunityPage(LevelContent content, ResultOptions options, int? level)
{
    private readonly List<Func<string[], Community>> _pieces = [];
    private readonly List<int> _mentioned = [];

    /// <summary>The vertices whose names <see cref="Finish"/> needs.</summary>
    public int[] Mentioned => [.. _mentioned];

    public static int MostMembers(ResultOptions options) => options.Members ? options.MaxMembers ?? int.MaxValue : 0;

    /// <summary>Returns where the next page starts, or null at the end of the level.</summary>
    /// <param name="start">A community in the upper half, and a position among its members and its central members.</param>
    /// <param name="vertex">Only its communities are shown.</param>
    public long? Fill(long start, int? vertex, int namesPerPage)
    {
        (CommunityList list, _, Descriptions? descriptions) = content;
        int[]? chosen = vertex is { } only ? list.CommunitiesOf(only) : null;
        int count = Math.Min(chosen?.Length ?? list.Count, options.MaxCommunities ?? int.MaxValue);
        int place = (int)Math.Clamp(start >> 32, 0, count);
        int position = Math.Max(0, (int)start);
        for (int values = 0; place < count && _mentioned.Count + _pieces.Count + values < namesPerPage;)
        {
            int community = chosen?[place] ?? place;
            int end = (int)Math.Min(int.MaxValue, (long)position + namesPerPage - _mentioned.Count);
            int members = Math.Min(list[community].Length, MostMembers(options));
            int inLevel = list.PlaceInLevel(community);
            int central = Math.Min(descriptions?.CentralOf(inLevel).Length ?? 0, options.MaxMembers ?? int.MaxValue);
            AddPiece(community, Part(members), Part(central));
            values += descriptions?.CountValues(inLevel) ?? 0;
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

        return place < count ? ((long)place << 32) + position : null;
    }

    /// <summary>Takes these communities instead, each in one piece.</summary>
    public void FillWith(int[] places)
    {
        foreach (int place in places)
        {
            int central = content.Descriptions?.CentralOf(content.List.PlaceInLevel(place)).Length ?? 0;
            AddPiece(place, ..Math.Min(content.List[place].Length, MostMembers(options)), ..Math.Min(central, MostMembers(options)));
        }
    }

    /// <param name="names">Those of <see cref="Mentioned"/>.</param>
    public Community[] Finish(string[] names) => [.. _pieces.Select(piece => piece(names))];

    private void AddPiece(int place, Range members, Range central)
    {
        (CommunityList list, CommunityFigures figures, Descriptions? descriptions) = content;
        int inLevel = list.PlaceInLevel(place);
        Range listed = Mention(list[place][members]);
        Community plain = new(list.IdOf(place), list[place].Length, null)
        {
            Strengths = OfMembers(list.Strengths(place), members),
            Probability = list.Probability(place),
            Level = level,
            Parent = figures.Parent(inLevel),
            InternalWeight = figures.InternalWeight(inLevel),
            BoundaryWeight = figures.BoundaryWeight(inLevel),
            Conductance = figures.Conductance(inLevel),
            Stability = list.Stability(place),
            Confidences = OfMembers(list.Confidences(place), members),
        };
        ReadOnlySpan<int> ranked = descriptions is null ? [] : descriptions.CentralOf(inLevel);
        Range shown = Mention(ranked[central]);
        Range naming = Mention(ranked[..Math.Min(ranked.Length, Descriptions.NamedMembers)]);
        _pieces.Add(named => plain with
        {
            Members = options.Members ? named[listed] : null,
            Name = descriptions?.NameOf(inLevel, named.AsSpan(naming)),
            Central = descriptions is null ? null : named[shown],
            Centralities = descriptions?.ScoresOf(inLevel)[central].ToArray(),
            Keys = descriptions?.KeysOf(inLevel),
            Shares = descriptions?.SharesOf(inLevel),
        });
    }

    private double[]? OfMembers(ReadOnlySpan<double> scores, Range members) =>
        options.Members && !scores.IsEmpty ? scores[members].ToArray() : null;

    /// <summary>Returns where their names will be.</summary>
    private Range Mention(ReadOnlySpan<int> vertices)
    {
        _mentioned.AddRange(vertices);
        return (_mentioned.Count - vertices.Length).._mentioned.Count;
    }
}
