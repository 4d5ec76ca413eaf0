using Coterie.Algorithms;
using Coterie.Algorithms.Local;

namespace Coterie.Grains.Searches;

/// <summary>Where each search method is registered: its options go to its kernel, and the kernel's figures become its details.</summary>
internal static class SearchKernels
{
    public static async ValueTask<Found<SearchDetails>> RunAsync(SearchMethod method, Search search, Workspace kernels) => method switch
    {
        Rnn m => Describe(await kernels.Get<RnnSearch>().RunAsync(search, Fraction.Of(m.Alpha))),
        RankGain m => Describe(await kernels.Get<RankGainSearch>().RunAsync(search, Fraction.Of(m.Alpha), protectWeakest: false)),
        RankGainPlus m => Describe(await kernels.Get<RankGainSearch>().RunAsync(search, Fraction.Of(m.Alpha), protectWeakest: true)),
        AlphaBeta m => Describe(await kernels.Get<AlphaBetaSearch>().RunAsync(search, m.Size, m.Gap)),
        LShell m => With(await kernels.Get<LShellSearch>().RunAsync(search, Fraction.Of(m.Alpha)), k => new LShellDetails(k)),
        Layers m => With(await kernels.Get<LayersSearch>().RunAsync(search, m.Alpha, m.MaxLayers ?? int.MaxValue), sizes => new LayersDetails(sizes)),
        _ => throw new ArgumentOutOfRangeException(nameof(method), method, "The method has no kernel."),
    };

    private static Found<SearchDetails> With<TFigures>(Found<TFigures> found, Func<TFigures, SearchDetails> describe) =>
        new(found.Members, found.Ending, describe(found.Figures));

    private static Found<SearchDetails> Describe(Found<QuasiCliqueFigures> found) =>
        With(found, figures => new QuasiCliqueDetails(figures.Valid, figures.Bounds.B0, figures.Bounds.B1, figures.Bounds.B2));

    private static Found<SearchDetails> Describe(Found<AlphaBetaFigures> found)
    {
        double? size = found.Members.Length > 0 ? found.Members.Length : null;
        return With(found, figures => new AlphaBetaDetails(figures.Alpha, figures.Beta, figures.Alpha / size, figures.Beta / size, figures.Valid));
    }
}
