using System.Collections;
using System.Text.Encodings.Web;
using System.Text.Json;

namespace Coterie.Contracts.Options;

/// <summary>
/// The value of an option that lists vertices. Lists of the same names are equal, so that the records which hold them are,
/// and it can be sent whatever type of list the caller has given.
/// </summary>
[GenerateSerializer, Immutable, Alias("coterie.name-list")]
public sealed class NameList : IReadOnlyList<string>
{
    // Every request of a batch repeats its options, and one option in JSON may have a megabyte.
    internal const int MostNames = 10_000;
    internal const int MostCharacters = 500_000;

    private static readonly JsonSerializerOptions Readable = new() { Encoder = JavaScriptEncoder.UnsafeRelaxedJsonEscaping };

    [Id(0)]
    private readonly string[] _names;

    private NameList(string[] names) => _names = names;

    public int Count => _names.Length;

    public string this[int index] => _names[index];

    /// <summary>A copy of the names, or null if there are none.</summary>
    public static NameList? Of(IReadOnlyList<string>? names) => names is null or [] ? null : new([.. names]);

    public IEnumerator<string> GetEnumerator() => _names.AsEnumerable().GetEnumerator();

    IEnumerator IEnumerable.GetEnumerator() => GetEnumerator();

    public override bool Equals(object? obj) => obj is NameList other && _names.SequenceEqual(other._names);

    public override int GetHashCode() => HashCode.Combine(Count, _names[0]);

    /// <summary>As a JSON array.</summary>
    public override string ToString() => JsonSerializer.Serialize(_names, Readable);

    /// <summary>Null unless the text is a JSON array of strings and integers.</summary>
    internal static string[]? Parse(string json)
    {
        try
        {
            JsonElement list = JsonElement.Parse(json);
            return list.ValueKind == JsonValueKind.Array && list.EnumerateArray().All(IsName)
                ? [.. list.EnumerateArray().Select(name => name.ToString())]
                : null;
        }
        catch (JsonException)
        {
            return null;
        }
    }

    internal static bool Allows(IReadOnlyList<string> names) =>
        names.Count <= MostNames && !names.Any(string.IsNullOrEmpty) && names.Sum(name => (long)name.Length) <= MostCharacters;

    private static bool IsName(JsonElement name) =>
        name.ValueKind == JsonValueKind.String
        || (name.ValueKind == JsonValueKind.Number && !name.GetRawText().AsSpan().ContainsAny(".eE"));
}
