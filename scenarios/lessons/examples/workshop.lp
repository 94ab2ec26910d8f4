\ Tables and chairs, from a limited store of wood and of hours
Maximize
  profit: 3 tables + 2 chairs
Subject To
  wood: 2 tables + chairs <= 10
  hours: tables + chairs <= 7
End
