namespace TaskQuant;

/// <summary>What the user asked for cannot be done. The message names the cause and the remedy.</summary>
public sealed class InputException(string message, Exception? cause = null) : Exception(message, cause);
