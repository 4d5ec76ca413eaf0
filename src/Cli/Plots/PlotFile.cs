using System.Text.Json;
using Coterie.Cli.Output;
using Coterie.Contracts.Json;
using Coterie.Silo;

namespace Coterie.Cli.Plots;

/// <summary>
/// The page that <c>--plot</c> writes. It appears only when it is whole. src/Explorer/src/plot/data.ts has the shapes of its data.
/// </summary>
internal sealed class PlotFile : IDisposable
{
    private readonly Destination _file;

    private PlotFile(string path) => _file = new("html", path);

    public static PlotFile Create(string path) =>
        ExplorerPage.IsBuilt ? new(path) : throw new CoterieException(ErrorCodes.Unavailable, ExplorerPage.Missing);

    public void WriteCharts(string title, IEnumerable<(string Label, string Value)> figures, params Chart[] charts) => Write(new
    {
        Kind = "charts",
        Title = title,
        Figures = figures.Select(figure => new[] { figure.Label, figure.Value }),
        Charts = charts.Select(chart => chart.ToData()),
    });

    public void Write(object data)
    {
        _file.WriteLine(ExplorerPage.Plot(JsonSerializer.SerializeToElement(data, CoterieJson.Options)));
        _file.Commit();
    }

    public void Dispose() => _file.Dispose();
}
