namespace Coterie.Algorithms.Local.Diffusion;

/// <summary>
/// The degree-corrected block model (Karrer and Newman, 2011) with two blocks: a set and the rest of the graph. Against
/// chance, edges are <see cref="InnerRate"/> times as common within the set, and <see cref="BoundaryRate"/> times as
/// common across its boundary.
/// </summary>
/// <param name="Inner">The volume that stays inside: twice the weight of the inner edges.</param>
internal readonly record struct TwoBlockModel(int Size, double Volume, double Inner, int Vertices, double TotalVolume)
{
    public double Cut => Math.Max(0, Volume - Inner);

    public double Rest => TotalVolume - Volume;

    // One is added to each count, so that neither rate is ever 0.
    public double InnerRate => (Inner + 1) * TotalVolume / (Volume * Volume);

    public double BoundaryRate => (Cut + 1) * TotalVolume / (Volume * Rest);

    public bool IsCommunity => Volume > 0 && Rest > 0.5 && Size < Vertices && InnerRate > BoundaryRate;

    /// <summary>What a unit of weight into the set adds to a vertex's log odds of belonging.</summary>
    public double PerLink => Math.Log(InnerRate / BoundaryRate);

    /// <summary>What a unit of its strength takes away.</summary>
    public double PerStrength => (InnerRate - BoundaryRate) * Volume / TotalVolume;

    /// <summary>The log odds against a vertex of which nothing is known.</summary>
    public double Prior => Math.Log((double)(Vertices - Size) / Size);

    /// <summary>The log likelihood gained over one block, less the cost of naming the members.</summary>
    public double Evidence
    {
        get
        {
            double gained = Term(Inner, Volume * Volume) + (2 * Term(Cut, Volume * Rest)) + Term(Rest - Cut, Rest * Rest);
            return (gained / 2) - (Size * Math.Log((double)Vertices / Size));
        }
    }

    private double Term(double seen, double volumes) =>
        seen <= 0 || volumes <= 0 ? 0 : seen * Math.Log(seen * TotalVolume / volumes);
}
