namespace Coterie.Grains.Graphs;

/// <summary>Says where the data of one version lies. It is stored as the only row of the column <see cref="ColumnName"/>.</summary>
/// <param name="Rows">For each vertex, its neighbours as rising 32-bit numbers, then their weights as doubles if there are weights.</param>
/// <param name="Names">In UTF-8, in <see cref="NameOrder"/>.</param>
/// <param name="Strengths">For each vertex, the sum of its weights as a double.</param>
/// <param name="FirstNames">The first name in each block of names, which is the index to them.</param>
internal sealed record Manifest(long Edges, double Volume, double RootVolume, bool Weighted, Column Rows, Column Names, Column Strengths, byte[][] FirstNames)
{
    public const string ColumnName = "manifest";
}
