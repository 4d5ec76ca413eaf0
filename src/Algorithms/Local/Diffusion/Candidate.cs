namespace Coterie.Algorithms.Local.Diffusion;

/// <summary>A set that may be the seeds' group.</summary>
/// <param name="Members">Vertices, in rising order.</param>
/// <param name="SeedCohesion">The share of the seeds' edges that stay inside.</param>
/// <param name="Uncertainty">See <see cref="BlockFit.MeasureUncertaintyAsync"/>.</param>
internal sealed record Candidate(int[] Members, TwoBlockModel Model, double SeedCohesion, double Uncertainty)
{
    /// <summary>How many starts led here.</summary>
    public int Votes { get; set; }

    /// <summary>
    /// Whether it is worth showing beside a better set: it beats chance, has a boundary, and holds much of the seeds'
    /// edges.
    /// </summary>
    public bool IsPlausible => Model.Evidence > 0 && Uncertainty < 0.5 && SeedCohesion > 0.5 * Cohesion;

    /// <summary>
    /// Whether it has a sharp boundary, strong evidence, and the seeds well inside. Reached twice, such a set is beyond
    /// doubt.
    /// </summary>
    public bool IsSharp => Uncertainty < 0.05 && SeedCohesion > 0.7 * Cohesion && Model.Evidence > 0.5 * Model.Volume;

    /// <summary>
    /// How good an answer this is. Evidence for each unit of volume favours the tightest scale, and the same evidence
    /// as a share of the most that a set of this volume could have is fair to large groups. A set loses if the seeds
    /// hang on it more loosely than its other members, for then it is a neighbour's group. Density settles close calls.
    /// docs/benchmarks.md says how the weights were chosen.
    /// </summary>
    public double Score
    {
        get
        {
            double smallerSide = Math.Max(1, Math.Min(Model.Volume, Model.Rest));
            double tightness = Model.Evidence / Math.Max(1, Model.Volume);
            double completeness = Model.Evidence / smallerSide / Math.Log(1 + (Model.TotalVolume / smallerSide));
            double looseness = Math.Max(0, Math.Log((Cohesion + 0.05) / (SeedCohesion + 0.05)));
            double density = Math.Log((Model.Inner + 1) / Model.Size / Model.Size);
            return tightness + (0.75 * completeness) - (0.5 * looseness) + (0.07 * density);
        }
    }

    /// <summary>The share of all members' edges that stay inside.</summary>
    private double Cohesion => Model.Inner / Model.Volume;
}
