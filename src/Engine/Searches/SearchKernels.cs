using Coterie.Algorithms;
using Coterie.Algorithms.Global.Results;
using Coterie.Algorithms.Indexing;
using Coterie.Algorithms.Local;
using Coterie.Algorithms.Local.Growth;
using Coterie.Algorithms.Local.QuasiCliques;

namespace Coterie.Engine.Searches;

/// <summary>What a search method is given besides its options.</summary>
/// <param name="Workspace">Holds each kernel with its scratch memory.</param>
/// <param name="NameAsync">Turns vertices into their names, in name order.</param>
/// <param name="Index">Null unless the method uses the version's community index.</param>
internal readonly record struct SearchContext(
    Search Search, Workspace Workspace, Func<int[], ValueTask<string[]>> NameAsync, IndexedVersion? Index = null);

/// <summary>
/// Where each search method is registered. A method has a line in the table, and a function that hands its options to its kernel
/// and makes its details from the kernel's figures.
/// </summary>
internal static class SearchKernels
{
    private static readonly Dictionary<Type, Kernel<SearchMethod>> ByMethod = new(
    [
        Register<Auto>(RunAutoAsync),
        Register<PageRank>(RunPageRankAsync),
        Register<QuasiClique>(RunQuasiCliqueAsync),
        Register<Rnn>(RunRnnAsync),
        Register<RankGain>((method, context) => RunRankGainAsync(method, context, protectWeakest: false)),
        Register<RankGainPlus>((method, context) => RunRankGainAsync(method, context, protectWeakest: true)),
        Register<AlphaBeta>(RunAlphaBetaAsync),
        Register<LShell>(RunLShellAsync),
        Register<Layers>(RunLayersAsync),
    ]);

    private delegate ValueTask<Found<SearchDetails>> Kernel<in TMethod>(TMethod method, SearchContext context);

    public static bool IsRegistered(Type method) => ByMethod.ContainsKey(method);

    public static ValueTask<Found<SearchDetails>> RunAsync(SearchMethod method, SearchContext context) =>
        ByMethod[method.GetType()](method, context);

    private static KeyValuePair<Type, Kernel<SearchMethod>> Register<TMethod>(Kernel<TMethod> kernel)
        where TMethod : SearchMethod => new(typeof(TMethod), (method, context) => kernel((TMethod)method, context));

    private static async ValueTask<Found<SearchDetails>> RunAutoAsync(Auto method, SearchContext context)
    {
        if (method.Size < context.Search.Seeds.Length)
        {
            throw new CoterieException(
                ErrorCodes.InvalidOption, $"The search has {context.Search.Seeds.Length} seeds, more than its --size of {method.Size}.");
        }

        AutoOptions options = new(context.Index, Weightings.Find(method.Weights), method.Scale, method.Size);
        Found<AutoFigures> found = await context.Workspace.Get<AutoSearch>().RunAsync(context.Search, options);
        AutoFigures figures = found.Figures;
        if (method.Scale > figures.Scale)
        {
            throw new CoterieException(
                ErrorCodes.InvalidOption, $"There is no --scale {method.Scale} for these seeds; their broadest is {figures.Scale}.");
        }

        List<Alternative> alternatives = [];
        foreach ((int[] members, double score, double? conductance) in figures.Alternatives)
        {
            alternatives.Add(new(members.Length, score, conductance, await context.NameAsync(members)));
        }

        return WithDetails(found, new AutoDetails(figures.Score, alternatives)
        {
            Scale = figures.Scale,
            Scales = figures.Scales.Select((scale, place) => new SearchScale(place, scale.Size, scale.Conductance)).ToArray(),
            Weights = figures.Weighting.Name(),
            Indexed = figures.IsIndexed,
        });
    }

    private static async ValueTask<Found<SearchDetails>> RunPageRankAsync(PageRank method, SearchContext context)
    {
        var found = await context.Workspace.Get<PageRankSearch>().RunAsync(context.Search, method.Damping, method.Tolerance);
        return WithDetails(found, new PageRankDetails(found.Figures.Ranked, found.Figures.Residue));
    }

    private static async ValueTask<Found<SearchDetails>> RunQuasiCliqueAsync(QuasiClique method, SearchContext context)
    {
        var found = await context.Workspace.Get<QuasiCliqueSearch>().RunAsync(context.Search, Fraction.Of(method.Alpha));
        ExactQuasiCliqueDetails details = new(DetailsOf(found.Figures.Figures))
        {
            UpperBound = found.Figures.UpperBound,
            Optimal = found.Figures.Optimal,
        };
        return WithDetails(found, details);
    }

    private static async ValueTask<Found<SearchDetails>> RunRnnAsync(Rnn method, SearchContext context)
    {
        var found = await context.Workspace.Get<RnnSearch>().RunAsync(context.Search, Fraction.Of(method.Alpha));
        return WithDetails(found, DetailsOf(found.Figures));
    }

    private static async ValueTask<Found<SearchDetails>> RunRankGainAsync(
        QuasiCliqueMethod method, SearchContext context, bool protectWeakest)
    {
        var found = await context.Workspace.Get<RankGainSearch>().RunAsync(context.Search, Fraction.Of(method.Alpha), protectWeakest);
        return WithDetails(found, DetailsOf(found.Figures));
    }

    private static async ValueTask<Found<SearchDetails>> RunAlphaBetaAsync(AlphaBeta method, SearchContext context)
    {
        var found = await context.Workspace.Get<AlphaBetaSearch>().RunAsync(context.Search, method.Size, method.Gap);
        AlphaBetaFigures figures = found.Figures;
        double? size = found.Members.Length > 0 ? found.Members.Length : null;
        return WithDetails(
            found, new AlphaBetaDetails(figures.Alpha, figures.Beta, figures.Alpha / size, figures.Beta / size, figures.Valid));
    }

    private static async ValueTask<Found<SearchDetails>> RunLShellAsync(LShell method, SearchContext context)
    {
        var found = await context.Workspace.Get<LShellSearch>().RunAsync(context.Search, Fraction.Of(method.Alpha));
        return WithDetails(found, new LShellDetails(K: found.Figures));
    }

    private static async ValueTask<Found<SearchDetails>> RunLayersAsync(Layers method, SearchContext context)
    {
        var found = await context.Workspace.Get<LayersSearch>().RunAsync(context.Search, method.Alpha, method.MaxLayers ?? int.MaxValue);
        return WithDetails(found, new LayersDetails(Sizes: found.Figures));
    }

    private static Found<SearchDetails> WithDetails<TFigures>(Found<TFigures> found, SearchDetails details) =>
        new(found.Members, found.Ending, details) { Measured = found.Measured };

    private static QuasiCliqueDetails DetailsOf(QuasiCliqueFigures figures) =>
        new(figures.Valid, figures.Bounds.B0, figures.Bounds.B1, figures.Bounds.B2);
}
