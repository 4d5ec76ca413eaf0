using System.IO.Enumeration;

namespace Coterie.Contracts.Graphs;

/// <summary>A graph's name is safe as it stands in a URL, a storage key and a shell.</summary>
public static class GraphName
{
    public const int MaxLength = 128;

    public static bool IsValid(string name) =>
        name.Length is > 0 and <= MaxLength && char.IsAsciiLetterOrDigit(name[0]) && name.All(Allows);

    /// <param name="pattern">In it, <c>*</c> stands for any text.</param>
    public static bool Matches(string pattern, string name) => FileSystemName.MatchesSimpleExpression(pattern, name, ignoreCase: false);

    public static CoterieException Unknown(string name) => new(ErrorCodes.UnknownGraph, $"There is no graph called '{name}'.");

    public static CoterieException Reused(string name) =>
        new(ErrorCodes.UnknownGraph, $"The graph '{name}' was deleted, and its name now belongs to another.");

    public static bool Allows(char c) => char.IsAsciiLetterOrDigit(c) || c is '.' or '_' or '-';

    public static string Checked(string name) => IsValid(name) ? name : throw new CoterieException(
        ErrorCodes.InvalidRequest,
        $"A graph's name has 1 to {MaxLength} ASCII letters, digits, dots, dashes and underscores, and starts with a letter or digit.");
}
