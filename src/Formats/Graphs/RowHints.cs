namespace Coterie.Formats.Graphs;

/// <summary>The hints that only some formats can heed.</summary>
[Flags]
internal enum RowHints
{
    None = 0,
    Where = 1,
    BadRows = 2,
    Times = 4,
    TwoMode = 8,
    Continues = 16,
    All = Where | BadRows | Times | TwoMode | Continues,
}
