using Coterie.Formats;

namespace Coterie.Cli.Terminal;

/// <summary>What goes to standard error.</summary>
internal static class Messages
{
    public static void Error(string message) => Say("error: " + message);

    public static void Note(string note) => Say("note: " + note);

    public static void Notes(IEnumerable<string> notes)
    {
        foreach (string note in notes)
        {
            Note(note);
        }
    }

    public static void Say(string message) => Console.Error.WriteLine(SafeText.ForTerminal(message));
}
