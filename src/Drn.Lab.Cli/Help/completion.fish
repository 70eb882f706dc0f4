# drnlab completion fish > ~/.config/fish/completions/drnlab.fish
function __drnlab
    set -l line (commandline -cp | string replace -r '^\S+\s*' '')
    drnlab "[suggest:"(string length -- "$line")"]" "$line" 2>/dev/null | string match -rv '^(/|$)'
end
complete -c drnlab -a '(__drnlab)'
