using System.Text;

namespace Coterie.Formats.Graphs;

/// <summary>What detection sees of a file.</summary>
/// <param name="Text">The first lines that are not blank, trimmed, each with a line feed after it. The last may be cut short.</param>
/// <param name="Extension">In lower case and without the dot.</param>
/// <param name="IsWhole">Whether the file ends there.</param>
public sealed record FileStart(string Text, string Extension, bool IsWhole)
{
    private const int MostBytes = 16 << 10;

    /// <summary>The lines of the text, but for one that may be cut short.</summary>
    public string[] Lines { get; } = [.. Text.Split('\n', StringSplitOptions.RemoveEmptyEntries).SkipLast(IsWhole ? 0 : 1)];

    public static string[] WordsOf(string line) => line.Split([' ', '\t'], StringSplitOptions.RemoveEmptyEntries);

    /// <summary>Reads bytes and not lines, because XML or JSON may be one line of any length.</summary>
    /// <exception cref="InputException">The file is empty.</exception>
    public static FileStart Of(InputFile file)
    {
        using Stream text = file.OpenText();
        byte[] head = new byte[file.BufferLength(MostBytes)];
        int length = text.ReadAtLeast(head, head.Length, throwOnEndOfStream: false);
        string[] lines = Encoding.UTF8.GetString(head, 0, length)
            .Split(['\r', '\n'], StringSplitOptions.RemoveEmptyEntries | StringSplitOptions.TrimEntries);
        if (lines.Length == 0 && length < head.Length)
        {
            throw file.Error("it is empty");
        }

        return new(string.Join('\n', lines) + "\n", file.Extension, IsWhole: length < head.Length);
    }

    /// <summary>Ignores case.</summary>
    public bool StartsWith(string prefix) => Text.StartsWith(prefix, StringComparison.OrdinalIgnoreCase);

    /// <summary>Ignores case.</summary>
    public bool Contains(string part) => Text.Contains(part, StringComparison.OrdinalIgnoreCase);
}
