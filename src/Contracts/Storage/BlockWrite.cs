namespace Coterie.Contracts.Storage;

/// <summary>Columns that are written together and deleted together.</summary>
/// <param name="MostBlocks">For each column, a number of blocks that it does not exceed.</param>
[GenerateSerializer, Immutable, Alias("coterie.write")]
public sealed record BlockWrite([property: Id(0)] Guid Id, [property: Id(1)] Dictionary<string, int> MostBlocks);

/// <summary>Named arrays in the store: their bytes, cut into the rows of one column, a row to a block.</summary>
[GenerateSerializer, Immutable, Alias("coterie.stored-bundle")]
public sealed record StoredBundle([property: Id(0)] Guid Write, [property: Id(1)] int Blocks)
{
    private const string ColumnName = "bundle";

    public ColumnId Column => new(Write, ColumnName);

    public BlockWrite ToWrite() => new(Write, new() { [ColumnName] = Blocks });
}

/// <summary>A result's copy of its graph's names, in name order, and the index to them.</summary>
[GenerateSerializer, Immutable, Alias("coterie.stored-names")]
public sealed record StoredNames([property: Id(0)] Guid Write);

[GenerateSerializer, Immutable, Alias("coterie.written-attributes")]
public sealed record WrittenAttributes([property: Id(0)] Guid Write, [property: Id(1)] AttributeInfo[] Columns);
