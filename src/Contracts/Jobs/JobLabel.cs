namespace Coterie.Contracts.Jobs;

/// <summary>A job's label is any short text. An empty one is none.</summary>
public static class JobLabel
{
    public const int MaxLength = 200;

    public const string Help = "A short text by which people know the job. It has no effect on the result.";

    public static string? Checked(string? label) => label switch
    {
        null or "" => null,
        { Length: <= MaxLength } => label,
        _ => throw new CoterieException(ErrorCodes.InvalidOption, $"label must be text of at most {MaxLength} characters."),
    };
}
