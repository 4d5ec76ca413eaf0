using Coterie.Formats;

namespace Coterie.Cli.Output;

/// <summary>What goes to standard error.</summary>
internal static class Messages
{
    public static void Error(string message) => Say("error: " + message);

    public static void Notes(IEnumerable<string> notes)
    {
        foreach (string note in notes)
        {
            Say("note: " + note);
        }
    }

    public static void Say(string message) => Console.Error.WriteLine(SafeText.ForTerminal(message));
}
