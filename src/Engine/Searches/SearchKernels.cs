using Coterie.Algorithms;
using Coterie.Algorithms.Local;
using Coterie.Algorithms.Local.Growth;
using Coterie.Algorithms.Local.QuasiCliques;
using Coterie.Algorithms.Measures;

namespace Coterie.Engine.Searches;

/// <summary>Where each search method is registered: its options go to its kernel, and the kernel's figures become its details.</summary>
internal static class SearchKernels
{
    public static async ValueTask<Found<SearchDetails>> RunAsync(
        SearchMethod method, Search search, Workspace kernels, Func<int[], ValueTask<string[]>> name) => method switch
        {
            Auto => await DescribeAsync(await kernels.Get<AutoSearch>().RunAsync(search), search.Graph, kernels.Get<SetMeasures>(), name),
            PageRank m => With(await kernels.Get<PageRankSearch>().RunAsync(search, m.Damping, m.Tolerance), f => new PageRankDetails(f.Ranked, f.Residue)),
            QuasiClique m => With(
                await kernels.Get<QuasiCliqueSearch>().RunAsync(search, Fraction.Of(m.Alpha)),
                f => new ExactQuasiCliqueDetails(Describe(f.Figures)) { UpperBound = f.UpperBound, Optimal = f.Optimal }),
            Rnn m => With(await kernels.Get<RnnSearch>().RunAsync(search, Fraction.Of(m.Alpha)), Describe),
            RankGain m => With(await kernels.Get<RankGainSearch>().RunAsync(search, Fraction.Of(m.Alpha), protectWeakest: false), Describe),
            RankGainPlus m => With(await kernels.Get<RankGainSearch>().RunAsync(search, Fraction.Of(m.Alpha), protectWeakest: true), Describe),
            AlphaBeta m => Describe(await kernels.Get<AlphaBetaSearch>().RunAsync(search, m.Size, m.Gap)),
            LShell m => With(await kernels.Get<LShellSearch>().RunAsync(search, Fraction.Of(m.Alpha)), k => new LShellDetails(k)),
            Layers m => With(await kernels.Get<LayersSearch>().RunAsync(search, m.Alpha, m.MaxLayers ?? int.MaxValue), sizes => new LayersDetails(sizes)),
            _ => throw new ArgumentOutOfRangeException(nameof(method), method, "The method has no kernel."),
        };

    private static Found<SearchDetails> With<TFigures>(Found<TFigures> found, Func<TFigures, SearchDetails> describe) =>
        new(found.Members, found.Ending, describe(found.Figures));

    private static QuasiCliqueDetails Describe(QuasiCliqueFigures figures) => new(figures.Valid, figures.Bounds.B0, figures.Bounds.B1, figures.Bounds.B2);

    private static async ValueTask<Found<SearchDetails>> DescribeAsync(
        Found<AutoFigures> found, IGraphView graph, SetMeasures measures, Func<int[], ValueTask<string[]>> name)
    {
        List<Alternative> alternatives = [];
        foreach ((int[] members, double score) in found.Figures.Alternatives)
        {
            alternatives.Add(new(members.Length, score, (await measures.MeasureAsync(graph, members)).Conductance, await name(members)));
        }

        return With(found, figures => new AutoDetails(figures.Score, alternatives));
    }

    private static Found<SearchDetails> Describe(Found<AlphaBetaFigures> found)
    {
        double? size = found.Members.Length > 0 ? found.Members.Length : null;
        return With(found, figures => new AlphaBetaDetails(figures.Alpha, figures.Beta, figures.Alpha / size, figures.Beta / size, figures.Valid));
    }
}
