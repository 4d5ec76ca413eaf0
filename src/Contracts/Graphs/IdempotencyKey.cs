namespace Coterie.Contracts.Graphs;

public static class IdempotencyKey
{
    private const int Longest = 255;

    public static string Checked(string key) =>
        key.Length is > 0 and <= Longest
            ? key
            : throw new CoterieException(ErrorCodes.InvalidRequest, $"An idempotency key has 1 to {Longest} characters.");
}
