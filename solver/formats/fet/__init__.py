"""Files for FET, the free school timetabling program, and its answers."""
