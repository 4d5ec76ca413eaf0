namespace Coterie;

/// <summary>One search of a batch as UTF-8 JSON: its result, or its seeds and its error. It is a line of the HTTP API's answer.</summary>
/// <param name="Error">Null if the search has a result.</param>
public sealed record JsonOutcome(ReadOnlyMemory<byte> Json, SearchError? Error);
