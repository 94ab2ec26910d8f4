# shellcheck shell=bash
# Completion for sparsecube in bash. Flags and names come from the program itself.

# Prints the first word of each indented line of a listing.
_sparsecube_names() {
  "$1" list "$2" 2>/dev/null | awk '/^  [^ ]/ && $1 != "FILE" { print $1 }'
}

# Prints the candidates that follow the words given, of which the first is the program.
_sparsecube_candidates() {
  local program=$1 command=$2 current=$3 previous=$4 key=$5
  if [[ -n $key ]]; then
    _sparsecube_names "$program" "$key"
  elif [[ $current == -* ]]; then
    "$program" ${command:+"$command"} --help 2>/dev/null | grep -oE -- '--[a-z][a-z-]*'
  elif [[ -z $command ]]; then
    "$program" --help 2>/dev/null | awk '/^Subcommands:/ { on = 1 } on && /^  [a-z]/ { print $1 }'
  elif [[ $previous == --set ]]; then
    "$program" list 2>/dev/null | awk '/^[a-z]/ { print $1 "=" }'
  elif [[ $previous != --out && $previous != --data ]]; then
    case $command in
      run | check | explain) _sparsecube_names "$program" scenarios ;;
      reproduce) _sparsecube_names "$program" papers ;;
      grade) if [[ $previous == grade ]]; then _sparsecube_names "$program" labs; fi ;;
      info) _sparsecube_names "$program" problem ;;
      calibrate) _sparsecube_names "$program" platform ;;
      list) echo papers scenarios labs data limits && "$program" list 2>/dev/null | awk '/^[a-z]/ { print $1 }' ;;
      data) if [[ $previous == data ]]; then echo fetch; else _sparsecube_names "$program" data; fi ;;
    esac
  fi
}

_sparsecube() {
  local program=${COMP_WORDS[0]/#\~/$HOME} command='' key='' words word
  local current=${COMP_WORDS[COMP_CWORD]} previous=${COMP_WORDS[COMP_CWORD - 1]}
  ((COMP_CWORD > 1)) && command=${COMP_WORDS[1]}
  # Bash splits KEY=VALUE into three words.
  if [[ $current == = ]]; then
    key=$previous current=''
  elif [[ $previous == = ]]; then
    key=${COMP_WORDS[COMP_CWORD - 2]}
  fi
  read -rd '' -a words < <(_sparsecube_candidates "$program" "$command" "$current" "$previous" "$key")
  COMPREPLY=()
  for word in "${words[@]}"; do
    [[ $word == "$current"* ]] && COMPREPLY+=("$word")
  done
  if [[ -n $command && $current != -* && $command =~ ^(run|check|explain)$ &&
    -z $key && $previous != --set ]]; then
    compopt -o filenames 2>/dev/null
    mapfile -t -O "${#COMPREPLY[@]}" COMPREPLY < <(compgen -f -- "$current")
  fi
  [[ ${COMPREPLY[0]-} == *= ]] && compopt -o nospace 2>/dev/null
  return 0
}

complete -o default -F _sparsecube sparsecube
