namespace Coterie.Algorithms.Global.Results;

/// <summary>How an edge of weight w counts: as w, √w, ln(1 + w) or 1. Results store these numbers.</summary>
public enum Weighting
{
    Given,
    Sqrt,
    Log,
    None,
}
