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
    public bool IsPlausible => Model.Evidence > 0 && Uncertainty < 0.5 && SeedCohesion > 0.5 * Model.Cohesion;

    /// <summary>
    /// Whether it has a sharp boundary, strong evidence, and the seeds well inside. Reached twice, such a set is beyond
    /// doubt.
    /// </summary>
    public bool IsSharp => Uncertainty < 0.05 && SeedCohesion > 0.7 * Model.Cohesion && Model.Evidence > 0.5 * Model.Volume;

    public double Score => Model.Score(SeedCohesion);
}
