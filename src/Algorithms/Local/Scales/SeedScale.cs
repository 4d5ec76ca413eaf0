using Coterie.Algorithms.Global.Results;
using Coterie.Algorithms.Indexing;
using Coterie.Algorithms.Local.Diffusion;
using Coterie.Algorithms.Local.Growth;
using Coterie.Algorithms.Measures;

namespace Coterie.Algorithms.Local.Scales;

/// <summary>A group that holds the seeds.</summary>
/// <param name="Score">Null for the seeds' neighbourhood, where no group stands out.</param>
/// <param name="Weighting">How the weights have counted in finding it.</param>
internal sealed record SeedScale(MeasuredSet Set, SetFigures Figures, TwoBlockModel Model, double? Score, Weighting Weighting)
{
    public int Size => Set.Size;

    /// <summary>The share of its weight that leaves it.</summary>
    public double Leak => 1 - Model.Cohesion;

    /// <summary>Whether a short search has found it, below the communities of the index.</summary>
    public bool IsTight { get; init; }

    /// <summary>Whether it is a community of the index as that was built, and edits may have changed it since.</summary>
    public bool IsStale { get; init; }

    /// <param name="score">Null if the seeds hang on it as well as any member.</param>
    public static SeedScale Of(IGraphView graph, MeasuredSet set, Weighting weighting, double? score = null)
    {
        TwoBlockModel model = TwoBlockModel.Of(graph, weighting, set.Size, set.Figures);
        return new(set, set.Figures.ToSetFigures(graph, set.Size), model, score ?? model.Score(model.Cohesion), weighting);
    }

    public static async ValueTask<SeedScale> OfAsync(IGraphView graph, Candidate found, Weighting weighting, SetMeasures measures) =>
        new(new(found.Members, default), await measures.MeasureAsync(graph, found.Members), found.Model, found.Score, weighting);

    /// <summary>The seeds, whose rows are loaded, and their neighbours.</summary>
    public static async ValueTask<SeedScale> OfNeighbourhoodAsync(Search search, Weighting weighting, SetMeasures measures)
    {
        int[] members = [.. search.Seeds.SelectMany(seed => search.Graph.Neighbours(seed).ToArray()).Union(search.Seeds).Order()];
        return new(new(members, default), await measures.MeasureAsync(search.Graph, members), Model: default, Score: null, weighting);
    }
}
