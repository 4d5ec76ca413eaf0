namespace Coterie.Algorithms.Global.Results;

/// <summary>How an edge of weight w counts: as w, √w, ln(1 + w) or 1. Results store these numbers.</summary>
public enum Weighting
{
    Given,
    Sqrt,
    Log,
    None,
}

public static class Weightings
{
    // In the order of Weighting.
    private static readonly string[] Names = ["given", "sqrt", "log", "none"];

    /// <summary>Null for any other name, such as <c>auto</c>.</summary>
    public static Weighting? Find(string name) => Array.IndexOf(Names, name) is >= 0 and int place ? (Weighting)place : null;

    public static string Name(this Weighting weighting) => Names[(int)weighting];

    public static double Count(this Weighting weighting, double weight) => weighting switch
    {
        Weighting.Given => weight,
        Weighting.Sqrt => Math.Sqrt(weight),

        // Adding 1 to a very small weight would lose it.
        Weighting.Log => weight < 1e-8 ? weight : Math.Log(1 + weight),
        _ => 1,
    };

    /// <summary>What the weights of all rows add up to. The sum of the logarithms is estimated from a typical weight.</summary>
    internal static double VolumeOf(this Weighting weighting, IGraphView graph)
    {
        double arcs = 2.0 * graph.EdgeCount;
        return weighting switch
        {
            Weighting.Given => graph.Volume,
            Weighting.Sqrt => graph.RootVolume,
            Weighting.Log => arcs * weighting.Count(Math.Pow(graph.RootVolume / arcs, 2)),
            _ => arcs,
        };
    }
}
