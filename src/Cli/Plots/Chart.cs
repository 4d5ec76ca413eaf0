namespace Coterie.Cli.Plots;

internal enum SeriesStyle
{
    Line,
    Dashed,
    Dots,
}

internal sealed record Series(string Name, IReadOnlyList<(double X, double Y)> Points, SeriesStyle Style = SeriesStyle.Line);

/// <param name="X">What the horizontal axis shows.</param>
internal sealed record Chart(string Title, string X, string Y, IReadOnlyList<Series> Series)
{
    private const int MostPointsInLine = 2000;

    /// <summary>Whether both axes are logarithmic. Points that are not positive are then left out.</summary>
    public bool Logarithmic { get; init; }

    public static Chart OfDegrees(IEnumerable<(int Degree, long Vertices)> counts) =>
        new("Degree distribution", "degree", "vertices",
            [new("vertices", [.. counts.Select(count => ((double)count.Degree, (double)count.Vertices))], SeriesStyle.Dots)])
        {
            Logarithmic = true,
        };

    /// <summary>The chart in the shape that the page reads.</summary>
    public object ToData() =>
        new
        {
            Title,
            X,
            Y,
            Logarithmic,
            Series = Series.Select(series => new { series.Name, series.Style, Points = Thin(series) }),
        };

    private static IEnumerable<double[]> Thin(Series series)
    {
        int count = series.Points.Count;
        int step = series.Style == SeriesStyle.Dots ? 1 : (count / MostPointsInLine) + 1;
        return series.Points
            .Where((point, i) => (i % step == 0 || i == count - 1) && double.IsFinite(point.X) && double.IsFinite(point.Y))
            .Select(point => new[] { point.X, point.Y });
    }
}
