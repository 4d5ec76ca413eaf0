using Coterie.Algorithms.Generators;
using Coterie.Cli.Plots;

namespace Coterie.Cli.Generation;

/// <summary>The size of a birth-death graph at evenly spaced steps, beside what the model expects.</summary>
internal sealed class GrowthCurves(int steps, double birth)
{
    private const int MostPoints = 1000;

    private readonly List<(int Step, int Vertices, int Edges)> _sizes = [];

    /// <summary>The next step to record.</summary>
    public int Due { get; private set; }

    public void Record(BirthDeathProcess process)
    {
        _sizes.Add((Due, process.Vertices, process.Edges));
        Due = Math.Min(steps, Due + (steps / MostPoints) + 1);
    }

    public Chart ToChart()
    {
        (double vertices, double edges) = BirthDeathProcess.Expected(steps, birth);
        Series[] expected = vertices > 0
            ? [Straight("expected vertices", vertices), Straight("expected edges", edges)]
            : [];
        return new("Growth", "step", "number", [
            new("vertices", [.. _sizes.Select(size => ((double)size.Step, (double)size.Vertices))]),
            new("edges", [.. _sizes.Select(size => ((double)size.Step, (double)size.Edges))]),
            .. expected,
        ]);
    }

    private Series Straight(string name, double end) => new(name, [(0, 0), (steps, end)], SeriesStyle.Dashed);
}
