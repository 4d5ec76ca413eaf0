using Coterie.Algorithms.Global.Results;
using Coterie.Algorithms.Indexing;
using Coterie.Algorithms.Local.Growth;
using Coterie.Algorithms.Local.Scales;

namespace Coterie.Algorithms.Local;

/// <param name="Index">Null to search locally.</param>
/// <param name="Weighting">Null to choose it.</param>
/// <param name="Scale">The place of the answer among the scales. Past the last, it is the last. Null to choose it.</param>
/// <param name="Size">How many members the answer has. Null for those of a scale.</param>
public readonly record struct AutoOptions(IndexedVersion? Index = null, Weighting? Weighting = null, int? Scale = null, int? Size = null);

public sealed record AlternativeSet(int[] Members, double Score, double? Conductance);

public sealed record ScaleFigures(int Size, double? Conductance);

/// <param name="Score">Null if no set stood out, and the answer is the seeds' neighbourhood, or if its size was given.</param>
/// <param name="Alternatives">Other plausible sets, the best first.</param>
/// <param name="Scale">The place of the answer among the <paramref name="Scales"/>. Null if its size was given.</param>
public readonly record struct AutoFigures(
    double? Score,
    IReadOnlyList<AlternativeSet> Alternatives,
    int? Scale,
    IReadOnlyList<ScaleFigures> Scales,
    Weighting Weighting,
    bool IsIndexed);

/// <summary>
/// The group that the seeds most likely belong to, and their groups at other scales.
/// <para>Objective: see <see cref="IndexedScales"/>, or without an index <see cref="LocalScales"/>. A <see cref="HeavyGroup"/>
/// goes before both.</para>
/// <para>Guarantees: each set holds the seeds, and every member reaches one inside it.
/// The scales do not depend on the limit on size.</para>
/// <para>Cost: with an index, a few thousand steps and the list of the members. Without one, a personalised PageRank
/// and then up to two million steps; far fewer when one group is plain to see.</para>
/// </summary>
public sealed class AutoSearch
{
    private const int MostAlternatives = 4;

    // Listing a broader community with every answer would cost many times the search. It is still among the scales.
    private const int LargestIndexedAlternative = 1_000;

    private readonly IndexedScales _indexed = new();
    private readonly LocalScales _local = new();
    private readonly HeavyGroup _heavy = new();
    private readonly SizedSet _sized = new();

    public async ValueTask<Found<AutoFigures>> RunAsync(Search search, AutoOptions options = default)
    {
        Weighting? weighting = search.Graph.Weighted ? options.Weighting : Weighting.Given;

        // An index says nothing of the groups under another weighting than its own.
        bool indexFits = options.Weighting is null || !search.Graph.Weighted || options.Weighting == options.Index?.Index.Weighting;
        Offer? offer = options.Index is { } index && indexFits ? await _indexed.FindAsync(search, index) : null;
        bool isIndexed = offer is not null;
        offer ??= await _local.FindAsync(search, weighting);
        if (weighting is null or Weighting.Given && await _heavy.FindAsync(search) is { } heavy)
        {
            offer = Offer.Of(offer.Scales, heavy);
        }

        List<SeedScale> scales = offer.Scales;
        int place = ChoosePlace(offer, options);
        if (scales[place].IsStale && options.Size is null && scales[place].Size <= search.MaxSize)
        {
            scales[place] = await _indexed.MendAsync(search, scales[place]);
        }

        SeedScale answer = scales[place];
        AutoFigures figures = new(
            answer.Score,
            ListAlternatives(search, scales, answer, isIndexed ? LargestIndexedAlternative : int.MaxValue),
            place,
            scales.ConvertAll(scale => new ScaleFigures(scale.Size, scale.Figures.Conductance)),
            answer.Weighting,
            isIndexed);
        if (options.Size is { } size)
        {
            int[] members = await _sized.FindAsync(search, answer.Weighting, size, answer.Set, onlyFavoured: false);
            return new(members, EndingOf(search), figures with { Score = null, Alternatives = [], Scale = null });
        }

        if (answer.Size > search.MaxSize)
        {
            int[] members = await _sized.FindAsync(search, answer.Weighting, search.MaxSize, answer.Set, onlyFavoured: true);
            return new(members, Ending.LimitReached, figures);
        }

        return new(answer.Set.ListMembers(), EndingOf(search), figures) { Measured = answer.Figures };
    }

    private static Ending EndingOf(Search search) => search.Effort.Exhausted ? Ending.LimitReached : Ending.Complete;

    private static int ChoosePlace(Offer offer, AutoOptions options)
    {
        if (options.Size is { } size)
        {
            return Enumerable.Range(0, offer.Scales.Count).MinBy(place => Math.Abs(Math.Log((double)offer.Scales[place].Size / size)));
        }

        return Math.Min(options.Scale ?? offer.Scales.FindIndex(scale => ReferenceEquals(scale, offer.Default)), offer.Scales.Count - 1);
    }

    /// <summary>The rules that choose the answer may overrule a score, so none is reported as higher than the answer's.</summary>
    private static List<AlternativeSet> ListAlternatives(Search search, List<SeedScale> scales, SeedScale answer, int largest) =>
    [
        .. scales
            .Where(scale => !ReferenceEquals(scale, answer) && scale is { IsStale: false, Score: not null })
            .Where(scale => scale.Model is { IsCommunity: true, Evidence: > 0 })
            .Where(scale => scale.Size <= Math.Min(largest, search.MaxSize))
            .OrderByDescending(scale => scale.Score!.Value)
            .Take(MostAlternatives)
            .Select(scale => new AlternativeSet(
                scale.Set.ListMembers(), Math.Min(scale.Score!.Value, answer.Score ?? double.MaxValue), scale.Figures.Conductance)),
    ];
}
