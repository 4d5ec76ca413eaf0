namespace Coterie.Formats.Conditions;

/// <summary>A column that a condition names.</summary>
/// <param name="Character">Where it is first named, from 1.</param>
/// <param name="Values">All that it is compared with.</param>
internal sealed record ComparedColumn(string Name, int Character, List<Literal> Values);
