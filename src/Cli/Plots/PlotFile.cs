using Coterie.Cli.Output;
using Coterie.Silo;

namespace Coterie.Cli.Plots;

/// <summary>The page that <c>--plot</c> writes. It appears only when it is whole.</summary>
internal sealed class PlotFile : IDisposable
{
    private readonly Destination _file;

    private PlotFile(string path) => _file = new("html", path);

    public static PlotFile Create(string path) =>
        ExplorerPage.IsBuilt ? new(path) : throw new CoterieException(ErrorCodes.Unavailable, ExplorerPage.Missing);

    public void WriteCharts(string title, IEnumerable<(string Label, string Value)> figures, params Chart[] charts) =>
        Write(PlotPages.Of(new
        {
            Kind = "charts",
            Title = title,
            Figures = figures.Select(figure => new[] { figure.Label, figure.Value }),
            Charts = charts.Select(chart => chart.ToData()),
        }));

    public async Task WriteJobAsync(Job job, int? level, CancellationToken cancellation) =>
        Write(await PlotPages.OfJobAsync(job, level, cancellation));

    public void Write(string page)
    {
        _file.WriteLine(page);
        _file.Commit();
    }

    public void Dispose() => _file.Dispose();
}
