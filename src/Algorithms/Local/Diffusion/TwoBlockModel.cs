using Coterie.Algorithms.Global.Results;
using Coterie.Algorithms.Indexing;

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

    /// <summary>The share of the volume that stays inside.</summary>
    public double Cohesion => Inner / Volume;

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

    /// <summary>The evidence for each unit of volume, which is highest at the tightest clear scale.</summary>
    public double Tightness => Evidence / Math.Max(1, Volume);

    /// <summary>Whether the evidence is strong enough for the set to stand as a group against a broader one.</summary>
    public bool IsClear => Tightness >= 0.25;

    /// <summary>The model of a set whose weights are measured, and not yet in mean weights.</summary>
    public static TwoBlockModel Of(IGraphView graph, Weighting weighting, int size, SetSums figures)
    {
        double arcs = 2.0 * graph.EdgeCount;
        double scale = arcs == 0 ? 1 : arcs / weighting.VolumeOf(graph);
        return new(size, scale * figures.CountedVolume, scale * figures.CountedInner, graph.VertexCount, arcs);
    }

    /// <summary>
    /// How good an answer the set is. To its tightness is added its evidence as a share of the most that a set of this volume could
    /// have, which is fair to large groups. Both divide by the set's own volume, so the complement of a tight group does not share
    /// its score. A set loses if the seeds hang on it more loosely than its other members, for then it is a neighbour's group.
    /// Density settles close calls. docs/benchmarks.md says how the weights were chosen.
    /// </summary>
    /// <param name="seedCohesion">The share of the seeds' edges that stay inside.</param>
    public double Score(double seedCohesion)
    {
        double tightness = Tightness;
        double completeness = tightness / Math.Log(1 + (TotalVolume / Math.Max(1, Volume)));
        double looseness = Math.Max(0, Math.Log((Cohesion + 0.05) / (seedCohesion + 0.05)));
        double density = Math.Log((Inner + 1) / Size / Size);
        return tightness + (0.75 * completeness) - (0.5 * looseness) + (0.07 * density);
    }

    private double Term(double seen, double volumes) =>
        seen <= 0 || volumes <= 0 ? 0 : seen * Math.Log(seen * TotalVolume / volumes);
}
