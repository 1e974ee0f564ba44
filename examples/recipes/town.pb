META
key;value
description;A made-up town
num_projects;5
num_votes;8
budget;100000
vote_type;approval
categories;Parks,Youth
budget_per_category;70000,50000
PROJECTS
project_id;cost;votes;name;category
1;60000;4;Pond;Parks
2;25000;4;Trees;Parks
3;10000;2;Benches;Parks
4;40000;2;Skate ramp;Youth
5;20000;1;Music room;Youth
VOTES
voter_id;vote
1;1,2
2;1,2
3;1,2
4;1,2,3
5;3
6;4
7;4
8;5
