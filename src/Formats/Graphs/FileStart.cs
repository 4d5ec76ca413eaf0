using System.Text;

namespace Coterie.Formats.Graphs;

/// <summary>What detection sees of a file.</summary>
/// <param name="Text">The first lines that are not blank, trimmed, each with a line feed after it. The last may be cut short.</param>
/// <param name="Extension">In lower case and without the dot.</param>
public sealed record FileStart(string Text, string Extension)
{
    private const int MostBytes = 16 << 10;

    /// <summary>Reads bytes and not lines, because XML or JSON may be one line of any length.</summary>
    /// <exception cref="InputException">The file is empty.</exception>
    public static FileStart Of(InputFile file)
    {
        using Stream text = file.OpenText();
        byte[] head = new byte[MostBytes];
        int length = text.ReadAtLeast(head, head.Length, throwOnEndOfStream: false);
        string[] lines = Encoding.UTF8.GetString(head, 0, length)
            .Split(['\r', '\n'], StringSplitOptions.RemoveEmptyEntries | StringSplitOptions.TrimEntries);
        if (lines.Length == 0 && length < head.Length)
        {
            throw file.Error("it is empty");
        }

        return new(string.Join('\n', lines) + "\n", file.Extension);
    }

    /// <summary>Ignores case.</summary>
    public bool StartsWith(string prefix) => Text.StartsWith(prefix, StringComparison.OrdinalIgnoreCase);

    /// <summary>Ignores case.</summary>
    public bool Contains(string part) => Text.Contains(part, StringComparison.OrdinalIgnoreCase);
}
